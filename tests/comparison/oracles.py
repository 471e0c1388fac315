"""The two things that a definition's behaviour through slotshim is compared with."""

import bare_limits
import generate
import limits
import older


class Newest:
    """Any definition behaves as on native 3.15."""

    title = "On native 3.15"
    ledger = limits.LIMITS
    generate = staticmethod(generate.generate)
    arbiter = None
    # So that both builds of each interpreter get a turn.
    fewest_batches = 2

    def __init__(self, reference):
        self.reference = reference._replace(options=("--bare",))

    def sides(self, build):
        """The worker whose records are expected, and the one that goes through slotshim."""
        return self.reference, build

    def restrict(self, case, minor):
        return case

    def for_reference(self, case, minor):
        return case


class Bare:
    """A definition that uses nothing new behaves as on the same interpreter without slotshim."""

    title = "Without slotshim, summed over the interpreters"
    ledger = bare_limits.LIMITS
    generate = staticmethod(older.generate)
    restrict = staticmethod(older.restrict)
    for_reference = staticmethod(older.without_guarded)
    # In a short run, starting the workers costs more than the cases.
    fewest_batches = 1

    def __init__(self, newest):
        # It runs the cases that differ, so that a limit can demand 3.15's result.
        self.arbiter = newest._replace(options=("--bare", "--same-version"))

    def sides(self, build):
        options = [("--bare", "--same-version"), ("--same-version",)]
        return [build._replace(options=each) for each in options]


ORACLES = {"newest": Newest, "bare": Bare}

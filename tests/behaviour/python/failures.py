"""Makes each allocation of a call fail in turn, and judges the outcome."""

import gc

import drift
from children import forked
from scenarios import collector_thresholds, expect

import support as s

try:
    import _testcapi
except ImportError:
    _testcapi = None

CAN_FAIL = hasattr(_testcapi, "set_nomemory")

# A call has no more allocations once this many in a row make no difference.
SETTLED = 3
LIMIT = 2000
# A class that dies while allocation fails stays in its base's table of subclasses, as a key and a
# dead weak reference, until another class gets its address. glibc gives that address out again at
# once, but musl goes through a few dozen others first. A real leak outlasts this many repeats.
ADDRESSES = 100


def subclasses(base):
    return len(type.__subclasses__(base))


class Failure:
    """Allocation `number` of a call fails, counted from 0. With `lasting`, so do all later ones."""

    def __init__(self, call, number, lasting):
        self.call, self.number, self.lasting = call, number, lasting

    def __str__(self):
        return f"allocation {self.number}{' and all later ones' if self.lasting else ''}"

    def start(self):
        # This empties the free lists, which would hide allocations.
        gc.collect()
        _testcapi.set_nomemory(self.number, 0 if self.lasting else self.number + 1)

    def attempt(self):
        """The type of any exception, and whether the failure made a difference to the outcome."""
        error = self.call.attempt(self.start, _testcapi.remove_mem_hooks)
        # Old versions raise the exception that was asked for, without its message.
        return error and type(error), bool(error) and (type(error) is MemoryError or not error.args)

    def check_once(self):
        """Returns whether the failure made a difference."""
        base = self.call.base or object
        drift.collect()
        before = subclasses(base)
        error, is_noticed = self.attempt()
        if error is not MemoryError:
            expect(error, self.call.error)
        if error:
            # From 3.12 the interpreter makes the class, and leaves a failed one to the collector.
            if s.VERSION >= (3, 12) or not self.call.base:
                drift.collect()
            left = subclasses(base) - before
            assert left == 0, f"{left} classes are left after {self} failed"
        return is_noticed

    def check(self):
        """As `check_once`. Repeating the failure must leak nothing."""
        is_noticed = self.check_once()
        leak = drift.drift(self.attempt, 1, batches=ADDRESSES)
        assert leak == (0, 0), f"(references, blocks) change by {leak} when {self} fails"
        return is_noticed


def sweep(call, judge):
    """Passes each failure to `judge`, which says whether it made a difference. Counts those."""
    quiet = noticed = 0
    with collector_thresholds(0):
        for number in range(LIMIT):
            results = [judge(Failure(call, number, lasting)) for lasting in (False, True)]
            noticed += sum(results)
            quiet = 0 if any(results) else quiet + 1
            if quiet == SETTLED:
                return noticed
    raise AssertionError(f"the call still fails after {LIMIT} allocations")


def mishandled(call, check=Failure.check, quiet=True):
    """The numbers of the allocations whose failure fails `check`, or crashes. Each has a child."""
    numbers = set()

    def judge(failure):
        code = forked(lambda: check(failure), quiet)
        if code not in (0, 1):
            numbers.add(failure.number)
        return code != 0

    assert sweep(call, judge), "no allocation failed"
    return sorted(numbers)

"""Compares the records of one case."""

from typing import NamedTuple

from processes import Crash

# After one of these differs, the class is another class, and so are those made from it.
DECISIVE = ["result", "base", "metaclass", "broken rule", "has weak list"]
UNSEEN = "not seen"


class Difference(NamedTuple):
    case: list
    step: dict
    minor: int
    key: str
    expected: object
    actual: object
    # The (seen, facts) pair of each step, by its ID.
    reference: dict
    records: dict
    # The same from native 3.15, where that is not the reference and has been asked.
    arbiter: dict

    def native_fact(self, name=None):
        """By default, the message of the exception that the reference raised."""
        return self.reference[self.step["id"]][1].get(name or self.key, "")

    def fact(self, name=None):
        return self.records[self.step["id"]][1].get(name or self.key, "")

    def on_3_15(self, key=None):
        """What the arbiter saw. The member of a set is named as in `split`."""
        seen, key = self.arbiter.get(self.step["id"], [{}])[0], key or self.key
        whole, _, member = key.partition(" has ")
        return member in seen[whole] if key not in seen and whole in seen else seen.get(key, UNSEEN)

    def fact_on_3_15(self, name=None):
        return self.arbiter.get(self.step["id"], [{}, {}])[1].get(name or self.key, "")


def differences(case, minor, reference, records, arbiter=()):
    for key, side in ("crash without slotshim", reference), ("crash", records):
        if isinstance(side, Crash):
            yield Difference(case, {}, minor, key, None, side.status, {}, {}, {})
            return
    names = [step["id"] for step in case]
    arbiter = () if isinstance(arbiter, Crash) else arbiter
    context = [dict(zip(names, side)) for side in (reference, records, arbiter)]
    diverged = set()
    for step, (expected, _), (actual, _) in zip(case, reference, records):
        if diverged & {*step.get("bases", ()), step.get("metaclass"), step.get("module")}:
            diverged.add(step["id"])
            continue
        if expected == actual:
            continue
        # A key that one side lacks follows from a difference in another.
        keys = [key for key in expected if key in actual and expected[key] != actual[key]]
        decisive = [key for key in DECISIVE if key in keys][:1]
        if decisive and (is_usable(expected) or is_usable(actual)):
            diverged.add(step["id"])
        for key in decisive or keys:
            if not (key.endswith("peer") and step["peer"] in diverged):
                for parts in split(key, expected[key], actual[key]):
                    yield Difference(case, step, minor, *parts, *context)


def split(key, expected, actual):
    """Each name that only one of two sets has is a difference of its own."""
    if not isinstance(expected, set):
        return [(key, expected, actual)]
    return [(f"{key} has {n}", n in expected, n in actual) for n in sorted(expected ^ actual)]


def is_usable(seen):
    return seen["result"] is None and not seen.get("broken rule")

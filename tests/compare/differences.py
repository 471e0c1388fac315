"""Compares the records of one case."""

from typing import NamedTuple

from processes import Crash

# After one of these differs, the class is another class, and so are those made from it.
DECISIVE = ["result", "base", "metaclass", "broken rule", "has weak list"]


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

    def native_fact(self, name=None):
        """By default, the message of the exception that native 3.15 raised."""
        return self.reference[self.step["id"]][1].get(name or self.key, "")

    def fact(self, name=None):
        return self.records[self.step["id"]][1].get(name or self.key, "")


def differences(case, minor, reference, records):
    if isinstance(records, Crash):
        yield Difference(case, {}, minor, "crash", None, records.status, {}, {})
        return
    names = [step["id"] for step in case]
    context = dict(zip(names, reference)), dict(zip(names, records))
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

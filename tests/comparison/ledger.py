"""A list of accepted differences, and the terms in which they are stated."""

from typing import Callable, NamedTuple


class Limit(NamedTuple):
    name: str
    minors: range
    keys: tuple
    explains: Callable


class Shape(NamedTuple):
    """A row of the fact "chain"."""

    name: str
    size: int
    itemsize: int
    dict: int
    weak_list: int


class Ledger(list):
    def limit(self, *keys, since=8, until=99):
        """Lists a limit on those observations, for 3.`since` to 3.`until`."""
        minors = range(since, until + 1)
        return lambda explains: self.append(Limit(explains.__name__, minors, keys, explains))

    def limit_of(self, d):
        fitting = (each for each in self if d.key in each.keys and d.minor in each.minors)
        return next((each for each in fitting if each.explains(d)), None)


def flags(step):
    return step.get("flags", ())


def size(d):
    return d.step.get("size", (None, 0))


def is_refused(d, error, words):
    """slotshim refuses the class for that reason. The reference makes it or finds another fault."""
    return d.step["kind"] == "class" and d.actual == error and words in d.fact()

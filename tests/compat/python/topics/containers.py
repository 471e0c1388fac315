"""Items of dicts, lists, mappings and iterators."""

import gc
import threading
import time

from cases import compare
from objects import ANYTHING, counting_collections


class Key:
    """Counts how often it is hashed."""

    hashes = 0

    def __hash__(self):
        self.hashes += 1
        return 1


class Meddler:
    """A key that collides with every other, and changes a dict when it is hashed or compared."""

    def __init__(self, name, on_hash=None, on_compare=None):
        self.name, self.on_hash, self.on_compare = name, on_hash, on_compare

    def __hash__(self):
        if self.on_hash:
            self.on_hash()
        return hash("a")

    def __eq__(self, other):
        if self.on_compare:
            self.on_compare()
        return self.name == getattr(other, "name", other)


def with_meddling(call, is_present, moment, change, size):
    """Offers None, which is also the value of every key that is there."""
    table = dict.fromkeys([*range(size), Meddler("other"), *["a"] * is_present])
    pending = [lambda: change(table)]
    key = Meddler("a", **{moment: lambda: pending and pending.pop()()})
    if moment == "on_compare":
        # The dict asks the key that it holds.
        next(it for it in table if isinstance(it, Meddler)).on_compare = key.on_compare
    return call(table, key, None, True), len(table), set(table.values())


def emptied_by_a_comparison(call, default):
    table = {}
    table[Meddler("other", on_compare=table.clear)] = 0
    return call(table, "a", default, True), table


def in_a_cycle(call, key):
    """A dict without containers is not tracked, until the default makes it part of a cycle."""
    table = {0: 0}
    return call(table, key, [table], False)[0], gc.is_tracked(table)


def racing(call, has_own_defaults):
    """Threads offer the same keys. Counts the insertions, and the results that are not stored."""
    table, outcomes = {}, []
    pause = lambda: time.sleep(0)  # noqa: E731

    def offer():
        for name in range(12):
            default = object() if has_own_defaults else None
            outcomes.append((name, *call(table, Meddler(name, pause, pause), default, True)[0]))

    threads = [threading.Thread(target=offer) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    inserted = sorted(name for name, status, _ in outcomes if status == 0)
    return inserted, sum(table[Meddler(name)] is not value for name, _, value in outcomes)


async def generate():
    yield


def failing():
    raise KeyError
    yield


def counting_hashes(call, table, key, *rest):
    return call(table, key, *rest), getattr(key, "hashes", None)


DICTS = ["{}", "{'a': Thing(), 1: None, 'é': 2}", "Dict(a=Thing())", "having(dict, missing=5)()"]
DICTS += ["having(dict, getitem=Oops)(a=Thing())", "{having(hash=1, eq=Oops)(): 0}"]
WRONG = ["None", "'text'", "[Thing(), Thing()]", "Thing()", "{1}"]
MAPPINGS = DICTS + WRONG + [f"having(getitem={it})()" for it in ("Thing()", "KeyError", "Oops")]
KEYS = ["'a'", "'b'", "1", "1.0", "[]", "Thing()", "having(hash=Oops)()", "having(hash=KeyError)()"]
TEXTS = ["b'a'", "b'b'", "b''", "'é'.encode()", r"b'\xff'"]

compare("PyDict_GetItemRef", DICTS + WRONG, KEYS)
compare("PyDict_GetItemStringRef", DICTS + WRONG, TEXTS)
compare(
    "PyDict_SetDefaultRef",
    DICTS + WRONG,
    [*KEYS, "Key()"],
    ["Thing()", "None"],
    ["True", "False"],
    through=counting_hashes,
)
compare("PyDict_SetDefaultRef", ["{1: None}"], ["1", "2"], ["None"], ["True", "False"])
CHANGES = ["lambda d: d.update(x=None)", "lambda d: d.pop(0)", "lambda d: d.update(a=None)"]
MOMENTS = ["'on_hash'", "'on_compare'"]
# A dict's indices take one, two or four bytes each, by its size.
compare("PyDict_SetDefaultRef", "01", MOMENTS, CHANGES, ["1", "200"], through=with_meddling)
compare("PyDict_SetDefaultRef", "0", MOMENTS[:1], CHANGES[:1], ["30000"], through=with_meddling)
compare("PyDict_SetDefaultRef", ["Thing()"], through=emptied_by_a_comparison)
compare("PyDict_SetDefaultRef", ["True", "False"], through=racing)
compare("PyDict_SetDefaultRef", ["1", "'a'"], through=in_a_cycle)
compare(
    "collections_in_PyDict_SetDefaultRef", ["{0: 0}"], ["1", "'a'"], through=counting_collections
)
compare("PyList_GetItemRef", [*ANYTHING, "[]", "List([0, Thing()])"], ["-1", "0", "1", "2**30"])
compare("PyMapping_GetOptionalItem", MAPPINGS, KEYS)
compare("PyMapping_GetOptionalItemString", MAPPINGS, [*TEXTS, "NULL"])
compare("PyMapping_HasKeyWithError", MAPPINGS, KEYS)
compare("PyMapping_HasKeyStringWithError", MAPPINGS, [*TEXTS, "NULL"])
compare("PySet_CheckExact", [*ANYTHING, "frozenset()", "having(set)()"])

ASYNC = ["generate()", "having(anext=0)()", "having(aiter=generate())()", "iter([])"]
ASYNC += [f"having(aiter={it})()" for it in ("Thing()", "Oops", "having(anext=0)()")]
ITERATORS = ["iter([Thing()])", "iter(())", "failing()", "generate()"]
ITERATORS += [f"having(next={it})()" for it in ("Thing()", "StopIteration", "Oops")]

compare("PyAIter_Check", ASYNC + ANYTHING)
compare("PyObject_GetAIter", ASYNC + ANYTHING)
compare("PyIter_NextItem", ITERATORS + ANYTHING)

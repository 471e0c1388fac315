"""Measures what an instance costs, with all that it allocates."""

import array
import gc
import tracemalloc

from instances import ARGUMENTS
from soundness import root

# From 3.11 each of a class's first 30 instances reserves less room than the one before.
# They also use up deque's spare blocks, which no collection frees.
WARM_UP = 30
INSTANCES = 7
ATTRIBUTES = ("first", "second", "third")


def bytes_per_instance(cls):
    """The median, since the interpreter now and then allocates for itself.

    The loop calls no Python function, whose frames and caches would be counted too.
    """
    arguments = ARGUMENTS.get(root(cls).__name__, ())
    names = ATTRIBUTES if cls.__dictoffset__ else ()
    count = INSTANCES + WARM_UP
    kept, totals = [None] * count, array.array("q", [0] * count)
    # A full collection empties the free lists, which would hide allocations.
    gc.collect()
    tracemalloc.start()
    try:
        for index in range(count):
            kept[index] = cls(*arguments)
            for name in names:
                setattr(kept[index], name, None)
            totals[index] = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    costs = [after - before for before, after in zip(totals, totals[1:])][-INSTANCES:]
    return sorted(costs)[len(costs) // 2]


def measure(record, cls):
    """Comes before any other use, since attributes set in another order end the sharing of keys."""
    if root(cls) is not type:
        record.attempt("bytes", bytes_per_instance, cls)
        record.attempt("subclass: bytes", lambda: bytes_per_instance(type(cls)("Sub", (cls,), {})))

"""Measures what repeating an action adds to the interpreter's references and memory blocks."""

import array
import gc
import sys
import unittest

import statics

# The abi3 extensions, which have no static classes, are compiled without the debug build's total.
COUNTS_REFERENCES = hasattr(sys, "gettotalrefcount") and hasattr(statics, "plain")
references = sys.gettotalrefcount if COUNTS_REFERENCES else int
needs_references = unittest.skipUnless(COUNTS_REFERENCES, "only debug builds count references")
UNCOUNTED = "" if sys.getallocatedblocks() else "this allocator does not count its blocks"
needs_blocks = unittest.skipIf(UNCOUNTED, UNCOUNTED)

clear_caches = getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache


def repeat(action, count):
    for _ in range(count):
        action()


def collect():
    """Frees all garbage, which can take several collections, and empties the free lists."""
    while gc.collect():
        pass


def record(totals, batch):
    collect()
    clear_caches()
    totals[2 * batch] = references()
    totals[2 * batch + 1] = sys.getallocatedblocks()


def is_seen_before(totals, batch):
    pairs = list(zip(totals[::2], totals[1::2]))
    return pairs[batch] in pairs[:batch]


def drift(action, cycles, batches=4):
    """The change in (references, blocks) over `cycles` calls.

    Caches fill during the first calls, whereas a leak recurs. So the change is (0, 0) once a batch
    of calls brings both totals back to exactly what they have been. Otherwise it is the last one's.
    """
    totals = array.array("q", [0, 0] * (batches + 1))
    for batch in range(batches + 1):
        repeat(action, cycles if batch else 0)
        record(totals, batch)
        if is_seen_before(totals, batch):
            return 0, 0
    return totals[-2] - totals[-4], totals[-1] - totals[-3]

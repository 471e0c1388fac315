"""Imports two builds of twin.c in the order given, and has each examine the other's classes."""

import gc
import sys
import weakref
from importlib import import_module
from types import ModuleType


def share_classes(lower: ModuleType, upper: ModuleType) -> "weakref.ref[type]":
    def aligned(size: int) -> int:
        return size + -size % int(lower.ALIGN)

    base = lower.extend(float)
    derived = upper.extend(base)
    leaf = type("Leaf", (derived,), {})
    start = aligned(float.__basicsize__)
    middle = start + aligned(lower.DATA_SIZE)
    for reader in lower, upper:
        assert reader.find(leaf, lower.tokens()) == (base, lower, lower)
        assert reader.find(leaf, upper.tokens()) == (derived, upper, upper)
        assert reader.find(base, upper.tokens()) is None
        assert reader.locate(leaf(), base) == (start, aligned(lower.DATA_SIZE))
        assert reader.locate(leaf(), derived) == (middle, aligned(upper.DATA_SIZE))
        assert reader.examine(lower) == (lower.tokens()[1], lower.DATA_SIZE)
    return weakref.ref(base)


first, second = map(import_module, sys.argv[1:])
bases = [share_classes(first, second), share_classes(second, first)]
# An instance or a subclass may hold its base until the next pass.
while gc.collect():
    pass
assert [base() for base in bases] == [None, None]

"""Finds the references that a module takes and that nothing gave it.

A static object survives such a loss, as long as the init function runs only once.
"""

from __future__ import annotations

from collections import Counter

from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source

TAKERS = {"PyModule_AddObject", "PyModule_Add"}
GIVERS = {"Py_INCREF", "Py_XINCREF", "Py_IncRef"}


def takes(source: Source, callee: str) -> bool:
    """Whether this is a taker, or one of the file's functions or macros that only wraps one."""
    words = {word for item in source.definitions.get(callee, []) for word in item.words}
    return callee in TAKERS or bool(words & TAKERS and not words & {*GIVERS, "Py_NewRef"})


def missing_references(source: Source, name: str) -> int:
    """How many more references to `name` are taken than given, counted in each function."""
    balance: Counter[Item | None] = Counter()
    for token in source.mentions(name):
        node = source.node(token)
        call = source.call_around(node.up if node.up.is_address() else node)
        callee = source.callee(call) if call else ""
        balance[source.item(token.start)] += takes(source, callee) - (callee in GIVERS)
    return sum(count for count in balance.values() if count > 0)

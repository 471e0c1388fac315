"""Follows the calls that a module makes while it is imported, in the order of the text."""

from __future__ import annotations

from typing import Iterator

from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.tokens import Token


def entry_points(source: Source) -> list[Item]:
    """Init functions, then exec functions, then whatever other files can call."""
    public = [item for item in source.items if item.kind == "function" and not item.is_static]
    found = [item for item in public if "PyInit_" in item.name or "PyMODINIT_FUNC" in item.words]
    for token in source.mentions("Py_mod_exec"):
        value = source.node(token).up.children[-1:]
        found += source.definitions.get(source.target(value[0]), []) if value else []
    return found + public


def trace(source: Source, starts: list[Item]) -> Iterator[Token]:
    """The names in `starts` and in the functions and macros that they call, each body once."""
    seen: set[Item] = set()
    pending: list[Token | Item] = [*reversed(starts)]
    while pending:
        step = pending.pop()
        if isinstance(step, Token):
            yield step
            called = source.definitions.get(step.text, [])
            pending += [item for item in called if item.kind == "macro" or source.next(step) == "("]
        elif step not in seen:
            seen.add(step)
            pending += [token for token in reversed(step.tokens) if token.kind == "name"]

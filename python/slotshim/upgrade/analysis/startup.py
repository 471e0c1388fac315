"""Follows the calls that a module makes while it is imported, in the order of the text."""

from __future__ import annotations

import re
from typing import Iterator

from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.tokens import Token

# Keywords, CPython's names, ours, and the functions of C's library that change nothing lasting.
KNOWN = re.compile(
    r"_?Py\w+|SlotShim_\w+|if|for|while|switch|return|sizeof|offsetof|assert|void"
    r"|str(len|n?cmp|r?chr)|mem(cmp|cpy|set)|snprintf"
)


def is_foreign_call(source: Source, token: Token) -> bool:
    """Whether this calls a function or a macro whose text is not in the file."""
    is_call = source.node(token).role == "function" and source.next(token) == "("
    return is_call and token.text not in source.definitions and not KNOWN.fullmatch(token.text)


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

"""Finds the calls that free an object outside a destructor, and so would not release its class."""

from __future__ import annotations

from slotshim.upgrade.parsing.source import Function, Source

OBJECT_FREES = ("PyObject_Del", "PyObject_DEL", "PyObject_GC_Del", "tp_free")
FREES = (*OBJECT_FREES, "PyObject_Free", "PyObject_FREE")


def aliases(source: Source, function: Function) -> set[str]:
    """The function's first parameter, and the variables that are set to it."""
    names = set(function.parameters[:1])
    for index in function.body:
        if source.words[index] == "=" and source.words[index - 2] not in (".", "->"):
            value = range(index + 1, source.next_outside(index + 1, ";", ","))
            names |= {source.words[index - 1]} if source.target(value) in names else set()
    return names


def stray_frees(source: Source) -> dict[str, int]:
    """Such a call for each struct that is freed so. The name is "" if it is not known."""
    found, words = {}, source.words
    for call in source.find(*FREES):
        if words[call + 1] != "(":
            continue
        function, struct = source.function_at(call), ""
        variable = "".join(map(source.target, source.parts(call + 1)[:1]))
        if function and variable:
            is_slot = any(words[index + 1] != "(" for index in source.find(function.name))
            if is_slot and variable in aliases(source, function):
                continue
            pointers = [
                at for at in range(function.start, call) if source.reads(at, f"* {variable}")
            ]
            struct = (
                words[pointers[-1] - 1] if pointers and source.is_name(pointers[-1] - 1) else ""
            )
        found[struct] = call
    return found

"""Replaces access to the fields of every object's header by Py_TYPE and its kin."""

from __future__ import annotations

from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node

ACCESSORS = {"ob_type": "TYPE", "ob_size": "SIZE", "ob_refcnt": "REFCNT"}


def object_of(source: Source, access: Node) -> Node | None:
    """The pointer in `pointer->ob_size` or `pointer->ob_base.ob_size`."""
    while access["operator"].kind == "." and source.of(access["argument"]["field"]) == "ob_base":
        access = access["argument"]
    return access["argument"] if access["operator"].kind == "->" else None


def assign(changes: Changes, target: Node, pointer: Node, name: str) -> None:
    """Turns an assignment to `target` into a call of the setter, which has no value."""
    change = target.up
    if change["operator"].kind == "=" and change.up.kind == "expression_statement":
        changes.splice(target.start, pointer.start, f"Py_SET_{name}(")
        changes.splice(pointer.end, change["right"].start, ", ")
        changes.insert(change.end, ")")
    else:
        why, mend = "it is changed in place, or its address is used", f"use Py_SET_{name}"
        changes.note(target.start, f"ob_{name.lower()} is accessed directly", why, mend)


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    for field, name in ACCESSORS.items():
        if f"Py_{name}" in source.definitions:
            continue
        for token in source.mentions(field):
            access = source.node(token).up
            pointer = object_of(source, access) if access.kind == "field_expression" else None
            if pointer and (access.is_written() or access.is_addressed()):
                assign(changes, access, pointer, name)
            elif pointer and pointer.kind == "parenthesized_expression":
                changes.wrap(pointer, access, f"Py_{name}", "")
            elif pointer:
                changes.wrap(pointer, access, f"Py_{name}(", ")")
        for call in source.calls(f"Py_{name}"):
            if call.is_written() and len(call.arguments) == 1:
                assign(changes, call, call.arguments[0], name)

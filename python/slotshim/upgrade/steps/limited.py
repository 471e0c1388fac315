"""Makes the mechanical replacements that the limited API needs, and lists the others."""

from __future__ import annotations

import re

from slotshim.upgrade import fields
from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node

# Each function does what its macro does, for every argument that the macro allows.
FUNCTIONS = {
    "PyTuple_GET_ITEM": "PyTuple_GetItem",
    "PyTuple_GET_SIZE": "PyTuple_Size",
    "PyList_GET_ITEM": "PyList_GetItem",
    "PyList_GET_SIZE": "PyList_Size",
    "PyBytes_AS_STRING": "PyBytes_AsString",
    "PyBytes_GET_SIZE": "PyBytes_Size",
    "PyByteArray_AS_STRING": "PyByteArray_AsString",
    "PyByteArray_GET_SIZE": "PyByteArray_Size",
    "PyDict_GET_SIZE": "PyDict_Size",
    "PySet_GET_SIZE": "PySet_Size",
    "PyFloat_AS_DOUBLE": "PyFloat_AsDouble",
    "PyUnicode_GET_LENGTH": "PyUnicode_GetLength",
    "PyUnicode_READ_CHAR": "PyUnicode_ReadChar",
}
# These functions release the item that they replace, so they only fit a new container.
SETTERS = {"PyTuple_SET_ITEM": "PyTuple", "PyList_SET_ITEM": "PyList"}
# After one of these calls, a container no longer counts as new. PyTuple_SetItem needs the only
# reference.
READS_OR_SHARES = r"Py(List|Tuple)_(GET_ITEM|GetItem)|Py_X?(INCREF|NewRef)"
MENDS = {
    r"Py_TRASHCAN_\w*BEGIN": "drop the trashcan, and free long chains in a loop",
    r"PySequence_Fast_(ITEMS|GET_\w+)": "use PySequence_Size and PySequence_GetItem",
    r"PyUnicode_(DATA|KIND|READ|WRITE|READY|New|\dBYTE_DATA)": "work on UTF-8 or UCS-4 text",
    r"Py(List|Tuple|Dict|Set|Bytes|Unicode|Float|HeapType)Object": "use PyObject and functions",
    r"PyDateTime_IMPORT": "call the datetime module's classes",
    r"_Py[A-Za-z]*_\w+|PyUnstable_\w+": "use a public function",
}
OUTSIDE = "it is outside the limited API"


def new_containers(source: Source) -> set[tuple[Item | None, str, str]]:
    """Each function's variables that only hold a new tuple or list, whose items it never reads."""
    made: set[tuple[Item | None, str, str]] = set()
    spoilt: set[tuple[Item | None, str]] = set()
    for item in source.items:
        for node in item.root.walk():
            if node.kind in ("init_declarator", "assignment_expression"):
                name = source.of(node.get("left") or node.declared())
                value = (node.get("right") or node["value"]).bare()
                if source.callee(value) in ("PyTuple_New", "PyList_New"):
                    made.add((item, name, source.callee(value)[: -len("_New")]))
                elif not source.is_null(value):
                    spoilt.add((item, name))
            elif re.fullmatch(READS_OR_SHARES, source.callee(node)):
                spoilt.update((item, source.target(first)) for first in node.arguments[:1])
    return {found for found in made if found[:2] not in spoilt}


def replace_macros(changes: Changes) -> None:
    source = changes.source
    containers = new_containers(source)
    for call in source.calls("PyUnicode_AsUTF8"):
        changes.replace(call["function"], "PyUnicode_AsUTF8AndSize")
        changes.insert(call.end - 1, ", NULL")
    for token in source.mentions(*FUNCTIONS, *SETTERS):
        call, kind = source.node(token).up, SETTERS.get(token.text)
        first = source.target(call.arguments[0]) if call.arguments else ""
        if not call.arguments or call.is_written() or call.is_addressed():
            changes.note(token.start, token.text, OUTSIDE, "copy the items, one call for each")
        elif not kind:
            changes.replace(token, FUNCTIONS[token.text])
        elif (source.item(token.start), first, kind) in containers:
            changes.replace(token, f"{kind}_SetItem")
        else:
            mend = f"use {kind}_SetItem, which also releases the old item"
            changes.note(token.start, token.text, OUTSIDE, mend)


def read_slot(changes: Changes, access: Node, field: str) -> bool:
    """Replaces `cls->field` or `cls->tp_as_table->field`. Returns whether it could."""
    source, holder = changes.source, access
    if not field.startswith("tp_"):
        holder = access["argument"]
        if source.of(holder["field"]) not in fields.TABLES:
            return False
    if access.is_written() or access.is_addressed():
        return False
    cls, address = holder["argument"], "&" * (holder["operator"].kind == ".")
    kind = fields.FUNCTIONS.get(field) or {"tp_base": "PyTypeObject *"}.get(field)
    if field == "tp_flags":
        changes.wrap(cls, access, f"PyType_GetFlags({address}", ")")
    elif kind:
        changes.wrap(cls, access, f"(({kind})PyType_GetSlot({address}", f", Py_{field}))")
    return bool(kind) or field == "tp_flags"


def replace_fields(changes: Changes) -> None:
    source = changes.source
    for token in source.mentions(*dict.fromkeys([*fields.TYPE, *fields.FUNCTIONS])):
        access = source.node(token).up
        is_guarded = "#ifndef Py_LIMITED_API" in source.condition(token)
        is_passed = token.text in fields.TABLES and source.next(token) == "->"
        if access.kind != "field_expression" or is_guarded or is_passed:
            continue
        if not read_slot(changes, access, token.text):
            mend = "use PyType_GetSlot, or an attribute of the class"
            mend = "use PyType_GetName" if token.text == "tp_name" else mend
            changes.note(token.start, token.text, OUTSIDE, mend)


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    replace_macros(changes)
    replace_fields(changes)
    for name in source.names():
        for pattern, mend in MENDS.items():
            if re.fullmatch(pattern, name) and name not in source.definitions:
                for token in source.mentions(name):
                    changes.note(token.start, name, OUTSIDE, mend)

"""Makes the mechanical replacements that the limited API needs, and lists the others."""

from __future__ import annotations

import re

from slotshim.upgrade.analysis import fields
from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes, Edit
from slotshim.upgrade.parsing.syntax import Node
from slotshim.upgrade.steps.containers import SETTERS, safe_fills
from slotshim.upgrade.steps.expression_types import Inference, Type, Types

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
MENDS = {
    r"Py_TRASHCAN_\w*BEGIN": "drop the trashcan, and free long chains in a loop",
    r"PySequence_Fast_(ITEMS|GET_\w+)": "use PySequence_Size and PySequence_GetItem",
    r"PyUnicode_(DATA|KIND|READ|WRITE|READY|New|\dBYTE_DATA)": "work on UTF-8 or UCS-4 text",
    r"Py(List|Tuple|Dict|Set|Bytes|Unicode|Float|HeapType)Object": "use PyObject and functions",
    r"PyDateTime_IMPORT": "call the datetime module's classes",
    r"_Py[A-Za-z]*_\w+|PyUnstable_\w+": "use a public function",
}
# A cast needs no parentheses around these.
TIGHT = (
    "identifier",
    "call_expression",
    "cast_expression",
    "field_expression",
    "parenthesized_expression",
    "pointer_expression",
    "subscript_expression",
)
OUTSIDE = "it is outside the limited API"


def cast(changes: Changes, argument: Node, types: Types) -> None:
    """The macros cast their objects, and the functions do not."""
    source, kind = changes.source, types.get(argument)
    is_api = kind is None and re.match(
        r"_?Py(?!_TYPE|Object_(GC_)?N[eE])[A-Z_]", source.of(argument)
    )
    if kind != Type("PyObject", 1) and not is_api:
        is_tight = argument.kind in TIGHT
        opening = Edit(argument.start, argument.start, "(PyObject *)" + "(" * (not is_tight))
        # The cast goes ahead of any other rewrite that starts here.
        opening.rank = -len(source.text) - 1
        changes.edits.append(opening)
        if not is_tight:
            changes.insert(argument.end, ")")


def replace_macros(changes: Changes) -> None:
    source = changes.source
    for call in source.calls("PyUnicode_AsUTF8"):
        changes.replace(call["function"], "PyUnicode_AsUTF8AndSize")
        changes.insert(call.end - 1, ", NULL")
    tokens = source.mentions(*FUNCTIONS, *SETTERS)
    items = [item for item in {source.item(token.start) for token in tokens} if item]
    inference = Inference(source)
    types = {node: kind for item in items for node, kind in inference.of_item(item).items()}
    fills = {call for item in items for call in safe_fills(source, item)}
    for token in tokens:
        call, kind = source.node(token).up, SETTERS.get(token.text)
        if not call.arguments or call.is_written() or call.is_addressed():
            changes.note(token.start, token.text, OUTSIDE, "copy the items, one call for each")
        elif not kind:
            changes.replace(token, FUNCTIONS[token.text])
            cast(changes, call.arguments[0], types)
        elif call in fills:
            changes.replace(token, f"{kind}_SetItem")
            cast(changes, call.arguments[0], types)
            cast(changes, call.arguments[2], types)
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

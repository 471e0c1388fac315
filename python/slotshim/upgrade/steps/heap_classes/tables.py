"""Rewrites the tables that a class points to: its protocols, members and methods."""

from __future__ import annotations

from collections import Counter

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.differences import find_table
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.static_class import BY_HAND, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.steps.changes import Changes

# The type and the last row of each table that a class may need for the first time.
NEW_TABLES = {
    "tp_members": ("PyMemberDef", "{NULL, 0, 0, 0, NULL}"),
    "tp_methods": ("PyMethodDef", "{NULL, NULL, 0, NULL}"),
}
REDUCE_EX = """\
/* Pickle's protocols 0 and 1 would write an instance of a heap class without its fields. */
static PyObject *
{name}_reduce_ex(PyObject *self, PyObject *protocol)
{{
    PyObject *base, *result;
    long number = PyLong_AsLong(protocol);
    if (number == -1 && PyErr_Occurred()) {{
        return NULL;
    }}
    if (number < 2 && Py_TYPE(self) == {name}) {{
        return PyErr_Format(PyExc_TypeError, "cannot pickle '{short}' object");
    }}
    base = PyObject_CallFunctionObjArgs((PyObject *)&PySuper_Type, {name}, self, NULL);
    result = base ? PyObject_CallMethod(base, "__reduce_ex__", "O", protocol) : NULL;
    Py_XDECREF(base);
    return result;
}}

"""


def function_slot(source: Source, entry: Entry) -> str:
    if entry.field not in fields.FUNCTIONS:
        raise Refusal(entry.value.start, f"CPython 3 does not use {entry.field}", "set it to 0")
    value = source.target(entry.value) or source.text_of(entry.value)
    return f"PySlot_FUNC(Py_{entry.field}, {value})"


def rewrite_protocols(changes: Changes, family: list[StaticClass]) -> None:
    """Turns each number, sequence, mapping, async and buffer table into a slot array."""
    source = changes.source
    used = [(cls, entry) for cls in family for entry in cls.entries if entry.field in fields.TABLES]
    counts = Counter(source.target(entry.value) for _, entry in used)
    for cls, entry in used:
        table = find_table(source, entry)
        changes.require_private(table.name, table.span.start, source.is_static(table.name))
        entries = initializers.read(source, table, list(fields.TABLES[entry.field]), table.brace)
        changes.require_single_values(entries)
        if any(it.field == "nb_index" for it in entries) and not cls.inherited("tp_as_sequence"):
            why = "it has nb_index, and `instance *= sequence` fails for a heap class"
            raise Refusal(cls.start, why, f"{BY_HAND}, if you do not need that")
        count = counts.pop(table.name, None)
        if count and len(source.find(table.name)) != 1 + count:
            why = f"{table.name} is forward-declared or used elsewhere"
            raise Refusal(table.span.start, why, "define it once, with all its fields, before use")
        if count:
            lines = initializers.render(
                source, table.span, entries, lambda it: function_slot(source, it), changes.indent
            )
            lines = [f"static PySlot {table.name}[] = {{", *lines, f"{changes.indent}PySlot_END,"]
            changes.replace(table.span, "\n".join([*lines, "};"]))


def add_rows(changes: Changes, cls: StaticClass, field: str, rows: list[str], above: str) -> str:
    """Adds rows to the class's members or methods. Returns a new table, if it has none."""
    source, entry = changes.source, cls.get(field)
    if not entry:
        name, (kind, last) = f"{cls.name}_{field[3:]}", NEW_TABLES[field]
        changes.require_unused(cls.start, name)
        lines = "".join(f"{changes.indent}{row},\n" for row in [*rows, last])
        return f"{above}static {kind} {name}[] = {{\n{lines}}};\n\n"
    table = find_table(source, entry)
    if len(source.find(table.name)) > 2 or not source.reads(table.brace - 3, "[ ] ="):
        why = f"{table.name} needs another entry, but is shared, forward-declared or fixed in size"
        raise Refusal(table.span.start, why, "give the class a table of its own")
    brace, first = source.tokens[table.brace : table.brace + 2]
    text = "".join(f"{changes.gap(first.start)}{row}," for row in rows)
    changes.file.splice(brace.end, brace.end, text)
    changes.insert_above(table.span.start, above)
    return ""


def add_offsets(changes: Changes, cls: StaticClass) -> str:
    rows = [
        f'{{"{fields.OFFSETS[entry.field]}", Py_T_PYSSIZET, '
        f"{changes.source.text_of(entry.value)}, Py_READONLY, NULL}}"
        for entry in cls.entries
        if entry.field in fields.OFFSETS
    ]
    return add_rows(changes, cls, "tp_members", rows, "") if rows else ""


def add_reduce_ex(changes: Changes, cls: StaticClass, short_name: str, declaration: str) -> str:
    changes.require_unused(cls.start, f"{cls.name}_reduce_ex")
    function = changes.styled(REDUCE_EX).format(name=cls.name, short=short_name)
    row = f'{{"__reduce_ex__", {cls.name}_reduce_ex, METH_O, NULL}}'
    return add_rows(changes, cls, "tp_methods", [row], declaration + function)

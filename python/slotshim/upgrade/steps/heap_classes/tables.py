"""Rewrites the tables that a class points to: its protocols, members and methods."""

from __future__ import annotations

from collections import Counter

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.reading import ARRAYS, BY_HAND
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.context import Context, require_unused
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Global, Source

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


def find(source: Source, entry: Entry) -> Global:
    table = source.variable(source.target(entry.value))
    if not table or table.declarator["value"].kind != "initializer_list":
        why = f"its {entry.field} is not one table in this file that can be parsed"
        raise Refusal(entry.start, why, "define the table here")
    return table


def function_slot(source: Source, entry: Entry) -> str:
    if entry.field not in fields.FUNCTIONS:
        raise Refusal(entry.start, f"CPython 3 does not use {entry.field}", "set it to 0")
    value = source.target(entry.value) or initializers.value_text(source, entry.value)
    return f"PySlot_FUNC(Py_{entry.field}, {value})"


def rewrite_protocols(changes: Changes, family: list[StaticClass], context: Context) -> None:
    """Turns each number, sequence, mapping, async and buffer table into a slot array."""
    source = changes.source
    used = [entry for cls in family for entry in cls.entries if entry.field in fields.TABLES]
    counts = Counter(source.target(entry.value) for entry in used)
    for table, field in {find(source, entry): entry.field for entry in used}.items():
        context.require_private(table.name, table.item, table.item.is_static)
        if len(source.mentions(table.name)) != 1 + counts[table.name]:
            why = f"{table.name} is declared ahead or used elsewhere"
            raise Refusal(table.item.start, why, "define it once, with all its fields, before use")
        entries = initializers.read(source, table, list(fields.TABLES[field]))
        lines = initializers.render(
            source, table.item, entries, lambda entry: function_slot(source, entry), source.indent
        )
        lines = [f"static PySlot {table.name}[] = {{", *lines, f"{source.indent}PySlot_END,", "};"]
        changes.replace(table.item, "\n".join(lines))


def attribute_words(source: Source, cls: StaticClass) -> str:
    tables = [find(source, entry) for entry in cls.entries if entry.field in ARRAYS]
    return " ".join(word for table in tables for word in source.expanded(table.item))


def check_attributes(source: Source, cls: StaticClass) -> None:
    words = attribute_words(source, cls)
    for name in ("__module__", "__doc__")[: 2 if cls.get("tp_doc") else 1]:
        for owner in cls.lineage():
            if f'"{name}"' in (words if owner is cls else attribute_words(source, owner)):
                why = f"its instances have their own {name}, where a heap class keeps the class's"
                raise Refusal(cls.definition.item.start, why, BY_HAND)


def add_rows(changes: Changes, cls: StaticClass, field: str, rows: list[str], above: str) -> str:
    """Adds rows to the class's members or methods. Returns a new table, if it has none."""
    source, entry = changes.source, cls.get(field)
    if not entry:
        name, (kind, last) = f"{cls.name}_{field[3:]}", NEW_TABLES[field]
        require_unused(source, cls.definition.item.start, name)
        lines = "".join(f"{source.indent}{row},\n" for row in [*rows, last])
        return f"{above}static {kind} {name}[] = {{\n{lines}}};\n\n"
    table = find(source, entry)
    values, declarator = table.declarator["value"], table.declarator["declarator"]
    if len(source.mentions(table.name)) > 2 or declarator.get("size"):
        why = f"{table.name} needs another row, but is shared, declared ahead or of a fixed size"
        raise Refusal(table.item.start, why, "give the class a table of its own")
    first = source.tokens.after(values.start + 1)
    gap = changes.gap(first) if first else " "
    changes.insert(values.start + 1, "".join(f"{gap}{row}," for row in rows))
    changes.insert(changes.above(table.item), above)
    return ""


def add_offsets(changes: Changes, cls: StaticClass) -> str:
    rows = [
        f'{{"{fields.OFFSETS[entry.field]}", Py_T_PYSSIZET, '
        f"{initializers.value_text(changes.source, entry.value)}, Py_READONLY, NULL}}"
        for entry in cls.entries
        if entry.field in fields.OFFSETS
    ]
    return add_rows(changes, cls, "tp_members", rows, "") if rows else ""


def needs_reduce_ex(source: Source, cls: StaticClass) -> bool:
    builtin = cls.root.builtin
    # Argument Clinic's rows are macros, with the method's name in capitals.
    own = any("__reduce_" in attribute_words(source, c).lower() for c in cls.lineage())
    return not own and not (builtin and builtin.has_reduce)


def add_reduce_ex(changes: Changes, cls: StaticClass, short_name: str, declaration: str) -> str:
    require_unused(changes.source, cls.definition.item.start, f"{cls.name}_reduce_ex")
    function = changes.styled(REDUCE_EX).format(name=cls.name, short=short_name)
    row = f'{{"__reduce_ex__", {cls.name}_reduce_ex, METH_O, NULL}}'
    return add_rows(changes, cls, "tp_methods", [row], declaration + function)

"""Refuses a class that would behave differently as a heap class, whatever its slots say."""

from __future__ import annotations

from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.ownership import FREES
from slotshim.upgrade.analysis.reading import ARRAYS
from slotshim.upgrade.analysis.static_class import BY_HAND, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Global, Source


def find_table(source: Source, entry: Entry) -> Global:
    table = source.variable(source.target(entry.value))
    if not table or not table.is_plain:
        why = f"its {entry.field} is not a single, parsable table in this file"
        raise Refusal(entry.value.start, why, "define the table in this file")
    return table


def attribute_words(source: Source, cls: StaticClass) -> list[str]:
    """The words of the methods, members and getters of the class and its bases."""
    entries = [entry for owner in cls.lineage() for entry in owner.entries]
    tables = [find_table(source, entry) for entry in entries if entry.field in ARRAYS]
    for row in [row for table in tables for row in source.parts(table.brace)]:
        if source.words[row.start] != "{" and source.words[row.start] not in source.macro_bodies:
            why = f"{source.words[row.start]} may add an attribute that matters, such as __reduce__"
            raise Refusal(row.start, why, "write out its entry by hand")
    return [word for table in tables for word in source.expanded(table.span)]


def check_default_dealloc(source: Source, cls: StaticClass) -> None:
    """A heap class's default tp_dealloc does more than what it would replace."""
    dealloc = cls.inherited("tp_dealloc")
    if dealloc and source.target(dealloc.value) not in FREES:
        return
    extras = {
        "call its tp_finalize": cls.inherited("tp_finalize"),
        "call its tp_del": cls.inherited("tp_del"),
        "call its base's tp_dealloc": cls.base and cls.get("tp_dealloc"),
        "clear its members": {"T_OBJECT_EX", "Py_T_OBJECT_EX"} & {*attribute_words(source, cls)},
    }
    for extra in filter(extras.get, extras):
        why = f"a heap class's default tp_dealloc would {extra}"
        raise Refusal(cls.start, why, "give it a tp_dealloc that is defined in this file")


def check(source: Source, cls: StaticClass) -> None:
    if cls.base and not cls.base.is_subclassable(source):
        why = f"a heap class cannot derive from {cls.base.name}, which lacks Py_TPFLAGS_BASETYPE"
        raise Refusal(cls.start, why, "add the flag if Python may subclass it too")
    for name in ("__module__", "__doc__")[: 2 if cls.get("tp_doc") else 1]:
        if f'"{name}"' in attribute_words(source, cls):
            why = f"its instances have their own {name}, which clashes with a heap class's {name}"
            raise Refusal(cls.start, why, BY_HAND)
    check_default_dealloc(source, cls)

"""Replaces access to the fields of a class, which the limited API hides, by functions."""

from __future__ import annotations

import re

from slotshim.upgrade.analysis import fields
from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing.outline import CONTROLS, EDGE
from slotshim.upgrade.steps.one_binary.classes import SUFFIX
from slotshim.upgrade.steps.spellings import accessors

GETTERS = {
    "tp_name": "SlotShim_TypeName",
    "tp_dict": "SlotShim_TypeDict",
    "tp_mro": "SlotShim_TypeMRO",
    "tp_basicsize": "SlotShim_TypeBasicSize",
    "tp_itemsize": "SlotShim_TypeItemSize",
    "tp_flags": "PyType_GetFlags",
    "ht_name": "SlotShim_TypeHeapName",
}
# The C type of each field that PyType_GetSlot reads.
SLOTS = {
    **fields.FUNCTIONS,
    "tp_base": "PyTypeObject *",
    "tp_bases": "PyObject *",
    "tp_doc": "const char *",
    "tp_methods": "PyMethodDef *",
    "tp_members": "PyMemberDef *",
    "tp_getset": "PyGetSetDef *",
}
FULL_API = re.compile(r"#(ifndef |if !defined.)Py_LIMITED_API.?|#ifdef Py_LIMITED_API #else ")
UNSURE = "if this is a class's field, use PyType_GetSlot or a SlotShim_Type function"
NULLS = ("NULL", "0", "nullptr")


def replace_table(file: File, first: int, index: int, address: str) -> bool:
    """Replaces `cls->table->slot`, or a test of `cls->table`. Returns whether it is either."""
    code, words, last = file.code, file.code.words, index - 2
    table = fields.TABLES[words[index]]
    if words[index + 1] == "->":
        is_read = words[index + 2] in SLOTS and not accessors.is_changed(code, first, index + 2)
        if is_read:
            read_slot(file, first, last, index + 2, address)
        return is_read
    is_compared = words[index + 1] in ("==", "!=") and words[index + 2] in NULLS
    before, after = words[first - 1], words[index + 1]
    is_alone = before in ("&&", "||") or (before == "(" and words[first - 2] in CONTROLS)
    is_tested = is_compared or after in ("&&", "||", "?") or (is_alone and after in (")", ";"))
    if before == "!" or (is_tested and before in ("(", "&&", "||", "=", ",", "return", EDGE)):
        opening = f"{'!' * (after == '==' and is_compared)}SlotShim_TypeHasTable("
        closing = f", Py_{next(iter(table))})"
        file.wrap(first, last, opening + address, index + 2 * is_compared, closing)
        return True
    return False


def read_slot(file: File, first: int, last: int, index: int, address: str) -> None:
    field = file.code.words[index]
    file.wrap(first, last, f"(({SLOTS[field]})PyType_GetSlot({address}", index, f", Py_{field}))")


def replace(file: File, first: int, index: int) -> str | None:
    """Replaces the access from `first` to the field at `index`, or returns what to do instead."""
    code, field, last = file.code, file.code.words[index], index - 2
    address = "&" * (code.words[index - 1] == ".")
    if accessors.is_changed(code, first, index):
        opening = f"SlotShim_TypeSetVectorcall({address}"
        if field != "tp_vectorcall" or not accessors.assign(file, first, last, index, opening):
            return "set it where the class is defined"
    elif field in fields.TABLES:
        if not replace_table(file, first, index, address):
            return "read each of its slots with PyType_GetSlot"
    elif field == "ht_name" and not code.reads(first, "( ( PyHeapTypeObject * )"):
        return f"call {GETTERS[field]} with a PyTypeObject pointer"
    elif field in GETTERS:
        if field == "ht_name":
            file.replace(first + 2, "PyTypeObject")
        accessors.read(file, first, last, index, GETTERS[field], address)
    elif field in SLOTS:
        read_slot(file, first, last, index, address)
    else:
        return "use the class's Python attribute instead"
    return None


def is_exempt(file: File, index: int) -> bool:
    """Whether it is a designator, a field of our own struct, or only for the full API."""
    code, words = file.code, file.code.words
    is_in_macro = code.macro_at(index) and not code.is_name(index - 2)
    is_designator = words[index + 1] == "=" and (is_in_macro or code.scope(index) == "initializer")
    if words[index - 1] == "." and (is_designator or words[index - 2].endswith(SUFFIX)):
        return True
    is_full = any(map(FULL_API.fullmatch, code.lines.branch(code.tokens[index].start).condition))
    return is_full or not code.is_member(index)


def run(units: Units) -> None:
    for file in units.matching(r"\b(tp_|ht_name)"):
        code = file.code
        for field in {*fields.TYPE, *GETTERS}.intersection(code.places):
            is_own = accessors.has_own_member(units, file, field)
            for index in code.find(field):
                if is_exempt(file, index):
                    continue
                first = code.operand_start(index - 2)
                is_evident = first and code.words[first] in ("Py_TYPE", "SlotShim_TYPE")
                is_sure = is_evident or not is_own
                fix = replace(file, first, index) if first and is_sure else UNSURE
                if fix:
                    file.note_token(
                        index, f"{field} was not changed: the limited API hides it; {fix}"
                    )

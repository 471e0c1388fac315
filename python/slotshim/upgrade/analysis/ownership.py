"""Finds code that would upset the reference which each instance holds to a heap class."""

from __future__ import annotations

from collections import defaultdict

from slotshim.upgrade.analysis.static_class import BY_HAND, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Function, Source

TELLTALES = {
    "Py_TPFLAGS_HEAPTYPE": "this code treats heap and static classes differently",
    "_Py_NewReference": "this code reuses objects without an incref of their class",
}
OBJECT_FREES = ("PyObject_Del", "PyObject_DEL", "PyObject_GC_Del", "tp_free")
FREES = (*OBJECT_FREES, "PyObject_Free", "PyObject_FREE")


def aliases(source: Source, function: Function) -> set[str]:
    """The function's first parameter, and the variables that are set to it."""
    names = set(function.parameters[:1])
    for index in function.body:
        if source.words[index] == "=" and not source.is_member(index - 1):
            value = range(index + 1, source.next_outside(index + 1, ";", ","))
            names |= {source.words[index - 1]} if source.target(value) in names else set()
    return names


def stray_free(source: Source, call: int) -> str | None:
    """The struct of the object that a call frees, or "" if unknown. A destructor's gives None."""
    function, words = source.function_at(call), source.words
    variable = "".join(map(source.target, source.parts(call + 1)[:1]))
    if not function or not variable:
        return ""
    is_slot = any(words[index + 1] != "(" for index in source.find(function.name))
    if is_slot and variable in aliases(source, function):
        return None
    structs = [
        words[at - 1] for at in range(function.start, call) if source.reads(at, f"* {variable}")
    ]
    return structs[-1] if structs and structs[-1] not in ("PyObject", "PyVarObject") else ""


def sets_class(source: Source, index: int) -> bool:
    """Whether a mention of ob_type, Py_TYPE or Py_SET_TYPE gives an object a class but `type`."""
    words, end = source.words, source.closers.get(index + 1, index)
    is_setter = words[index] == "Py_SET_TYPE" and not source.is_outermost(index)
    is_set = is_setter or words[end + 1] == "="
    return is_set and "PyType_Type" not in words[index : source.next_outside(index, ";")]


def obstacles(source: Source, classes: list[StaticClass]) -> dict[StaticClass, Refusal]:
    words, found = source.words, {}
    users = defaultdict(list)
    for cls in classes:
        for word in filter(str.isidentifier, source.words_of(cls.definition.span)):
            users[word].append(cls)
    for call in [index for index in source.find(*FREES) if words[index + 1] == "("]:
        struct = stray_free(source, call)
        if struct is not None:
            why = "this may free an instance without its tp_dealloc, which would leak the class"
            refusal = Refusal(call, why, "initialize its fields, then free it with Py_DECREF")
            found.update(dict.fromkeys(users[struct] or classes, refusal))
    # The functions in the rows of a PyType_Slot array already look after their class.
    rows = [it for it in source.find("Py_tp_dealloc", "Py_tp_traverse") if words[it - 1] == "{"]
    for row in rows:
        why = "this heap class may derive from it, and both would decref or visit the class"
        bases = [cls for cls in classes if cls.is_subclassable(source)]
        found.update(dict.fromkeys(bases, Refusal(row, why, BY_HAND)))
    mentions = source.find("ob_type", "Py_TYPE", "Py_SET_TYPE")
    setters = [index for index in mentions if sets_class(source, index)]
    for index in [*source.find(*TELLTALES), *setters][:1]:
        why = TELLTALES.get(words[index], "an object's class is set directly")
        found.update(dict.fromkeys(classes, Refusal(index, why, BY_HAND)))
    return found

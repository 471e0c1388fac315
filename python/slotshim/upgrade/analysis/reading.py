"""Reads a static class's fields, and checks that slots can say the same."""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.static_class import BY_HAND, Ready, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source

DATA = ("tp_name", "tp_basicsize", "tp_itemsize", "tp_flags", "tp_doc", "tp_base")
ARRAYS = ("tp_methods", "tp_members", "tp_getset")
# Other decisions rest on these fields, so they must be the same in every build.
DECISIVE = ("tp_name", "tp_base", "tp_new", "tp_dealloc", "tp_traverse", *ARRAYS, *fields.OFFSETS)
ASSIGNMENTS = ("=", "|=", "&=", "^=", "+=", "-=", "*=", "/=", "++", "--")


def read_initializer(source: Source, cls: StaticClass) -> None:
    head = cls.definition.brace + 1
    head += 3 * source.reads(head, ". ob_base =")
    if not source.reads(head, "PyVarObject_HEAD_INIT (") or not source.parts(head + 1):
        why = "it does not start with PyVarObject_HEAD_INIT"
        raise Refusal(head, why, "start it with PyVarObject_HEAD_INIT(NULL, 0)")
    metaclass = "".join(source.words_of(source.parts(head + 1)[0]))
    if metaclass not in ("NULL", "0", "&PyType_Type", "DEFERRED_ADDRESS(&PyType_Type)"):
        raise Refusal(head, "it has a metaclass", f"{BY_HAND}, with Py_tp_metaclass")
    start = source.closers[head + 1] + 1
    cls.entries = initializers.read(source, cls.definition, list(fields.TYPE), start)


def failure_of_helper(source: Source, callee: int, argument: int) -> str | None:
    """What the called function returns, if it begins by readying this argument and that fails."""
    helper = source.function(source.words[callee])
    if not helper or argument >= len(helper.parameters):
        return None
    text = "".join(source.words_of(helper.body[:16])).replace("{", "")
    start = f"if(PyType_Ready({helper.parameters[argument]})<0)return"
    return next((it for it in ("-1", "0", "NULL") if text.startswith(f"{start}{it};")), None)


def find_readies(source: Source, cls: StaticClass) -> None:
    for index in source.find(cls.name):
        callee = source.caller(index)
        for number, argument in enumerate(source.parts(callee + 1) if callee else []):
            name, call = source.words[callee], range(callee, source.closers[callee + 1] + 1)
            if index in argument and source.target(argument) == cls.name:
                is_added = name == "PyModule_AddType"
                failure = "-1" if is_added else failure_of_helper(source, callee, number)
                if failure or name == "PyType_Ready":
                    cls.readies.append(Ready(call, index, failure))
    if not cls.readies:
        why, fix = (
            "this file never passes it to PyType_Ready by name",
            f"call PyType_Ready(&{cls.name}) first",
        )
        raise Refusal(cls.start, why, fix)


def absorb(source: Source, cls: StaticClass, start: int) -> range:
    """Takes over a statement, which must always run just ahead of the class's one PyType_Ready."""
    ready = cls.readies[0].mention
    statement = range(start, source.next_outside(start, ";", ",") + 1)
    function = source.function_at(ready)
    if not (
        function
        and source.parents[start] == function.body.start
        and source.statement_start(start) == start
        and source.words[statement[-1]] == ";"
        and statement.stop <= ready
        and "#" not in source.text[slice(*source.extent(statement))]
        and source.condition(start) in (source.condition(ready), source.condition(function.start))
    ):
        why = "a field is set after PyType_Ready, in another function or under a condition"
        raise Refusal(start, why, "set it in the initializer")
    cls.absorbed.append(statement)
    return statement


def read_assignments(source: Source, cls: StaticClass) -> None:
    words, fix = source.words, "set it in the initializer"
    for index in source.find(cls.name):
        end = index + 1
        while words[end] in (".", "->") and source.is_name(end + 1):
            end += 2
        if source.reads(index - 3, f"Py_SET_TYPE ( & {cls.name} , & PyType_Type )"):
            absorb(source, cls, index - 3)
        elif words[index + 1] == "." and words[end] in ASSIGNMENTS:
            name, value = words[index + 2], absorb(source, cls, index)[4:-1]
            if words[index + 3] != "=" or not value or "=" in source.words_of(value):
                raise Refusal(index, f"{name} is computed, or changed in place", fix)
            earlier = [entry for entry in cls.entries if entry.field == name]
            if any(
                source.condition(it.value.start) != source.condition(cls.start) for it in earlier
            ):
                raise Refusal(index, f"{name} is set twice", fix)
            cls.entries = [entry for entry in cls.entries if entry not in earlier]
            if not source.is_null(value):
                cls.entries.append(Entry(name, value))


def read_base(source: Source, cls: StaticClass, classes: dict[str, StaticClass]) -> None:
    entry = cls.get("tp_base")
    if not entry:
        return
    name = source.target(entry.value) or "".join(source.words_of(source.bare(entry.value)))
    if name == "PyBaseObject_Type":
        cls.entries.remove(entry)
    elif name in classes and cls not in classes[name].lineage():
        cls.base = classes[name]
    else:
        why = f"cannot tell what its base {name} does in tp_dealloc and tp_traverse"
        raise Refusal(entry.value.start, why, BY_HAND)


def check_fields(source: Source, cls: StaticClass) -> None:
    known = (*DATA, *ARRAYS, *fields.TABLES, *fields.OFFSETS, *fields.FUNCTIONS)
    for entry in cls.entries:
        index = entry.value.start
        if entry.field not in known:
            raise Refusal(index, f"there is no slot ID for {entry.field}", BY_HAND)
        if index in cls.definition.span and source.condition(index) != source.condition(cls.start):
            group = source.lines.branch(source.tokens[index].start).group
            count = sum(other.field == entry.field for other in cls.entries)
            in_all = group and group.complete and group.live_branches == count
            if entry.field in DECISIVE or (entry.field == "tp_flags" and not in_all):
                why = f"{entry.field} depends on an #if"
                raise Refusal(index, why, "give it one value for all builds")
    if not cls.get("tp_name"):
        raise Refusal(cls.start, "it has no tp_name", "give it one in the initializer")


def read(source: Source, cls: StaticClass, classes: dict[str, StaticClass]) -> None:
    read_initializer(source, cls)
    find_readies(source, cls)
    read_assignments(source, cls)
    read_base(source, cls, classes)
    check_fields(source, cls)

"""Reads a static class's fields, and checks that slots can say the same."""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.static_class import Builtin, Ready, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node

BY_HAND = "port the class by hand"
FREES = ("PyObject_Del", "PyObject_DEL", "PyObject_Free", "PyObject_FREE", "PyObject_GC_Del")
DATA = ("tp_name", "tp_basicsize", "tp_itemsize", "tp_flags", "tp_doc", "tp_base")
ARRAYS = ("tp_methods", "tp_members", "tp_getset")
# Other decisions rest on these fields, so they must be the same in every build.
DECISIVE = ("tp_name", "tp_base", "tp_new", "tp_dealloc", "tp_traverse", *ARRAYS, *fields.OFFSETS)
BUILTINS = {
    "PyList_Type": Builtin(has_traverse=True, has_clear=True),
    "PyDict_Type": Builtin(has_traverse=True, has_clear=True),
    "PySet_Type": Builtin(has_traverse=True, has_clear=True, has_reduce=True),
    "PyTuple_Type": Builtin(has_traverse=True),
    "PyLong_Type": Builtin(),
    "PyFloat_Type": Builtin(),
    "PyBytes_Type": Builtin(),
    "PyUnicode_Type": Builtin(),
    "PyDateTimeAPI->TZInfoType": Builtin(has_reduce=True),
}
EXCEPTION = Builtin(has_traverse=True, has_clear=True, has_reduce=True)


def read_initializer(source: Source, cls: StaticClass) -> None:
    values = cls.definition.declarator["value"]
    head = source.words(values)[1:12]
    if head[:1] == ["."] and head[1] == "ob_base":
        head = head[3:]
    metaclass = "".join(head[2:]).partition(",")[0]
    if head[:1] != ["PyVarObject_HEAD_INIT"]:
        why = "it does not start with PyVarObject_HEAD_INIT"
        raise Refusal(values.start, why, "start it with PyVarObject_HEAD_INIT(NULL, 0)")
    if metaclass not in ("NULL", "0", "&PyType_Type", "DEFERRED_ADDRESS(&PyType_Type)"):
        raise Refusal(values.start, "it has a metaclass", f"{BY_HAND}, with Py_tp_metaclass")
    entries = initializers.read(source, cls.definition, ["ob_base", *fields.TYPE])
    cls.entries = [entry for entry in entries if entry.field != "ob_base"]


def failure_of_helper(source: Source, call: Node, argument: Node) -> str | None:
    """What the called function returns, if it begins by readying this argument and that fails."""
    helper = source.function(source.callee(call))
    index = call.arguments.index(argument)
    if not helper or index >= len(helper.parameters):
        return None
    parameter = source.of(helper.parameters[index]["declarator"].declared())
    text = "".join(source.words(helper.node["body"])[:16]).replace("{", "")
    for failure in ("-1", "0", "NULL"):
        if text.startswith(f"if(PyType_Ready({parameter})<0)return{failure};"):
            return failure
    return None


def find_readies(source: Source, cls: StaticClass) -> None:
    for token in source.mentions(cls.name):
        address = source.node(token).up
        call = source.call_around(address) if address.is_address() else None
        if call and source.callee(call) == "PyType_Ready":
            cls.readies.append(Ready(call, None))
        elif call and source.callee(call) == "PyModule_AddType":
            cls.readies.append(Ready(call, "-1"))
        elif call:
            failure = failure_of_helper(source, call, address.dressed())
            cls.readies += [Ready(call, failure)] if failure else []
    if not cls.readies:
        why, mend = "nothing here readies it by name", f"call PyType_Ready(&{cls.name}) first"
        raise Refusal(cls.definition.item.start, why, mend)


def absorb(source: Source, cls: StaticClass, change: Node) -> None:
    """Takes over a statement, which must always run just ahead of the class's one PyType_Ready."""
    ready, statement = cls.readies[0].call, change.up
    function = source.item(ready.start)
    if not (
        function
        and statement.kind == "expression_statement"
        and statement.up is function.node.get("body")
        and statement.start < ready.start
        and source.condition(statement) in (source.condition(ready), source.condition(function))
    ):
        why = "a field is set after PyType_Ready, in another function or under a condition"
        raise Refusal(change.start, why, "set it in the initializer")
    cls.absorbed.append(statement)


def read_assignments(source: Source, cls: StaticClass) -> None:
    for token in source.mentions(cls.name):
        access = source.node(token).up
        call = source.call_around(access) if access.is_address() else None
        if call and source.callee(call) in ("Py_SET_TYPE", "Py_TYPE"):
            change = call.up if call.is_written() else call
            words = source.words(change)
            if words[-1:] == ["PyType_Type"] or words[-2:] == ["PyType_Type", ")"]:
                absorb(source, cls, change)
            elif call.is_written() or source.callee(call) == "Py_SET_TYPE":
                raise Refusal(call.start, "an object's class is set directly", BY_HAND)
        elif access.kind == "field_expression" and access.is_written():
            change, name = access.dressed().up, source.of(access["field"])
            absorb(source, cls, change)
            value = change["right"]
            if change["operator"].kind != "=" or "=" in source.words(value):
                raise Refusal(change.start, f"{name} is computed", "set it in the initializer")
            conditions = {source.condition(entry) for entry in cls.entries if entry.field == name}
            if conditions - {source.condition(cls.definition.item)}:
                raise Refusal(change.start, f"{name} is set twice", "set it in the initializer")
            cls.entries = [entry for entry in cls.entries if entry.field != name]
            if not source.is_null(value):
                cls.entries.append(Entry(name, value, change.start, change.end))


def read_base(source: Source, cls: StaticClass, classes: dict[str, StaticClass]) -> None:
    entry = cls.get("tp_base")
    if not entry:
        return
    name = source.target(entry.value) or "".join(source.words(entry.value.bare()))
    if name == "PyBaseObject_Type":
        cls.entries.remove(entry)
    elif name in classes and cls not in classes[name].lineage():
        cls.base = classes[name]
    elif name in BUILTINS or name.startswith("PyExc_"):
        cls.builtin = BUILTINS.get(name, EXCEPTION)
    else:
        why = f"what its base {name} does in tp_dealloc and tp_traverse is not known"
        raise Refusal(entry.start, why, BY_HAND)


def check_fields(source: Source, cls: StaticClass) -> None:
    item = cls.definition.item
    known = (*DATA, *ARRAYS, *fields.TABLES, *fields.OFFSETS)
    for entry in cls.entries:
        if entry.field not in known and entry.field not in fields.FUNCTIONS:
            raise Refusal(entry.start, f"no slot stands for {entry.field}", BY_HAND)
        branch = source.branch(entry.start)
        if entry.start < item.end and branch.condition != source.condition(item):
            count = sum(other.field == entry.field for other in cls.entries)
            in_all = branch.group and branch.group.complete and branch.group.live_branches == count
            if entry.field in DECISIVE or (entry.field == "tp_flags" and not in_all):
                why = f"{entry.field} depends on an #if"
                raise Refusal(entry.start, why, "give it one value for all builds")
    if not cls.get("tp_name"):
        raise Refusal(item.start, "it has no tp_name", "give it one in the initializer")


def check_default_dealloc(source: Source, cls: StaticClass) -> None:
    """A heap class's default tp_dealloc does more than what it would replace."""
    own, start = cls.get("tp_dealloc"), cls.definition.item.start
    if own and source.target(own.value) not in FREES:
        return
    for field in ("tp_finalize", "tp_del"):
        if any(owner.get(field) for owner in cls.lineage()):
            why = f"a heap class's default tp_dealloc would call its {field}"
            raise Refusal(start, why, "give it a tp_dealloc")
    if own and cls.get("tp_base"):
        why = "a heap class's default tp_dealloc would call its base's"
        raise Refusal(start, why, "give it a tp_dealloc that is defined in this file")


def check_base(source: Source, cls: StaticClass) -> None:
    flags = cls.base.get("tp_flags") if cls.base else None
    if cls.base and not (flags and "Py_TPFLAGS_BASETYPE" in source.expanded(flags.value)):
        why = f"a heap class cannot derive from {cls.base.name}, which lacks Py_TPFLAGS_BASETYPE"
        raise Refusal(cls.definition.item.start, why, "add the flag if Python may subclass it too")


def read(source: Source, cls: StaticClass, classes: dict[str, StaticClass]) -> None:
    read_initializer(source, cls)
    find_readies(source, cls)
    read_assignments(source, cls)
    read_base(source, cls, classes)
    check_fields(source, cls)

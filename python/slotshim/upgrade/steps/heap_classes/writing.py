"""Writes the pointer that takes a static class's name, and the function that creates the class."""

from __future__ import annotations

from collections import Counter

from slotshim.upgrade.analysis import differences, fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.static_class import BY_HAND, StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Function, Source
from slotshim.upgrade.steps.changes import Changes
from slotshim.upgrade.steps.heap_classes import tables

START = """\
static int
{name}_ready(void)
{{
"""
CREATE = """\
    PySlot slots[] = {{
{slots}
        PySlot_END,
    }};
    if ({name} == NULL) {{
        {name} = (PyTypeObject *)PyType_FromSlots(slots);
    }}
"""
END = """\
    return {name} ? 0 : -1;
}}"""
READY_BASE = """\
    if ({base}_ready() < 0) {{
        return -1;
    }}
"""
SHORT_NAME = """\
#ifndef Py_LIMITED_API
    /* The prefix gives __module__ its value. Messages show the name without it. */
    if ({name} != NULL) {{
        {name}->tp_name = "{short}";
    }}
#endif
"""
STOLEN = """\
    /* PyModule_AddObject takes this reference. */
    Py_XINCREF({name});
"""
TAKERS = {"PyModule_AddObject", "PyModule_Add"}
GIVERS = {"Py_INCREF", "Py_XINCREF", "Py_IncRef"}


def dotted_name(source: Source, cls: StaticClass) -> str:
    """The text of tp_name, which must be made of string literals and this file's macros."""
    entry = cls.get("tp_name")
    pending = source.words_of(source.bare(entry.value))[::-1] if entry else []
    name, seen = "", set()
    while pending:
        word = pending.pop()
        bodies = source.macro_bodies.get(word, [])
        if word.startswith('"'):
            name += word[1:-1]
        elif len(bodies) == 1 and word not in seen:
            seen.add(word)
            pending += reversed(source.words_of(bodies[0]))
        else:
            # What comes before the last dot does not matter.
            name = "?"
    if not name.rpartition(".")[2].isidentifier():
        why = "its tp_name does not end in a literal name"
        raise Refusal(cls.start, why, 'write it as "module.Name"')
    return name


def missing_references(source: Source, name: str) -> int:
    """How many more references to the class a module takes than it is given, in each function."""
    balance: Counter[Function | None] = Counter()
    for index in source.find(name):
        callee = source.caller(index)
        helper = source.function(source.words[callee])
        words = {*source.expanded(helper.body if helper else range(callee, callee + 1))}
        is_taken = bool(words & TAKERS) and not words & {*GIVERS, "Py_NewRef"}
        balance[source.function_at(index)] += is_taken - (source.words[callee] in GIVERS)
    return sum(count for count in balance.values() if count > 0)


def choose_place(source: Source, cls: StaticClass) -> int:
    """The definition's place or, if the slots need later names, that of the readying function."""
    first, words = cls.readies[0].mention, source.words
    function = source.function_at(first)
    needs = [cls.base.place if cls.base else 0]
    assigned = [index for statement in cls.absorbed for index in statement[4:]]
    dealloc = cls.get("tp_dealloc")
    inherited = list(dealloc.value) if dealloc else []
    for index in filter(source.is_name, assigned + inherited):
        if words[index + 1] == "(" and words[index] != "offsetof":
            raise Refusal(index, "a field comes from a call", BY_HAND)
        if function and words[index] in function.variables:
            raise Refusal(index, "a field comes from a local variable", BY_HAND)
        needs += source.declarations.get(words[index], [])[:1]
        for macro in source.macros.get(words[index], []):
            needs += [first] * (macro.start > source.tokens[cls.start].start)
    if cls.start < first and max(needs) < cls.definition.span.stop:
        return cls.start
    is_above = function and max(cls.start, *needs) <= function.start
    if function and is_above and source.condition(function.start) == source.condition(cls.start):
        return function.start
    why = "it is defined after its PyType_Ready call, or before something that it uses"
    raise Refusal(cls.start, why, "move the definition to just above the init function")


class Writer:
    def __init__(self, changes: Changes, cls: StaticClass) -> None:
        self.changes, self.source, self.cls = changes, changes.source, cls
        self.dotted = dotted_name(self.source, cls)
        self.pointer = f"static PyTypeObject *{cls.name};"
        self.declarations = self.source.globals(cls.name)
        own = {'"__reduce__"', '"__reduce_ex__"'}
        self.needs_reduce_ex = not own & {*differences.attribute_words(self.source, cls)}
        # Whether a new method needs the pointer before the file declares the class.
        methods = cls.get("tp_methods") if self.needs_reduce_ex else None
        table = differences.find_table(self.source, methods) if methods else cls.definition
        self.is_early = methods is not None and table.brace < self.declarations[0].span.start

    def flags_slot(self, value: str) -> str:
        flags = ["Py_TPFLAGS_IMMUTABLETYPE"]
        flags += ["Py_TPFLAGS_DISALLOW_INSTANTIATION"] * (not self.cls.inherited("tp_new"))
        gap = "\n" + self.changes.indent * 3
        return f"PySlot_UINT64(Py_tp_flags,{gap}{value}{gap}| {' | '.join(flags)})"

    def slot(self, entry: Entry) -> str:
        source, field = self.source, entry.field
        value = source.text_of(entry.value)
        if field in fields.OFFSETS:
            return ""
        if field in fields.TABLES:
            return f"PySlot_DATA(Py_slot_subslots, {source.target(entry.value)})"
        if field in fields.FUNCTIONS:
            return tables.function_slot(source, entry)
        if field == "tp_flags":
            return self.flags_slot(f"({value})" if "?" in value else value)
        if field.endswith("size"):
            return f"PySlot_SIZE(Py_{field}, {value})"
        if field == "tp_name" and "." not in self.dotted:
            value = f'"builtins.{self.dotted}"'
        if field == "tp_base" and self.cls.base:
            value = self.cls.base.name
        is_copied = field in ("tp_name", "tp_doc", "tp_base")
        return f"PySlot_{'DATA' if is_copied else 'STATIC_DATA'}(Py_{field}, {value})"

    def helpers(self) -> tuple[str, list[str]]:
        """The code that goes ahead of the function, and the slots that point to it."""
        changes, cls = self.changes, self.cls
        members, methods = tables.add_offsets(changes, cls), ""
        if self.needs_reduce_ex:
            short, pointer = self.dotted.rpartition(".")[2], f"{self.pointer}\n\n"
            methods = tables.add_reduce_ex(changes, cls, short, pointer * self.is_early)
        slots = [f"PySlot_STATIC_DATA(Py_tp_members, {cls.name}_members)"] * bool(members)
        slots += [f"PySlot_STATIC_DATA(Py_tp_methods, {cls.name}_methods)"] * bool(methods)
        if not cls.get("tp_flags"):
            slots.append(self.flags_slot("Py_TPFLAGS_DEFAULT"))
        return members + methods, slots

    def write(self) -> None:
        changes, source, cls = self.changes, self.source, self.cls
        span, indent = cls.definition.span, changes.indent * 2
        changes.require_unused(cls.start, f"{cls.name}_ready")
        if any("slots" in source.words_of(entry.value) for entry in cls.entries):
            raise Refusal(
                cls.start,
                "it uses the name `slots`, which the new code needs",
                "rename that and run again",
            )
        cls.place = choose_place(source, cls)
        code, added = self.helpers()
        late = [self.slot(entry) for entry in cls.entries if entry.value.start not in span]
        lines = initializers.render(source, span, cls.entries, self.slot, indent)
        lines += [f"{indent}{slot}," for slot in [*late, *added] if slot]
        template = START + READY_BASE * bool(cls.base) + CREATE
        template += SHORT_NAME * ("." not in self.dotted)
        template += STOLEN * missing_references(source, cls.name) + END
        names = {"name": cls.name, "base": cls.base and cls.base.name, "short": self.dotted}
        self.place(code + changes.styled(template).format(slots="\n".join(lines), **names))

    def place(self, code: str) -> None:
        changes, cls, first = self.changes, self.cls, self.declarations[0]
        for declaration in self.declarations:
            if declaration != cls.definition or cls.place != cls.start:
                changes.replace(declaration.span, self.pointer)
        is_declared = first != cls.definition and not self.source.condition(first.span.start)
        if cls.place != cls.start:
            changes.insert_above(cls.place, f"{code}\n\n")
        elif is_declared or self.is_early:
            changes.replace(cls.definition.span, code)
        else:
            changes.replace(cls.definition.span, f"{self.pointer}\n\n{code}")

"""Writes the pointer that takes a static class's name, and the function that creates the class."""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, initializers, stealing
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.context import require_unused
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source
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
TRAVERSE = """\
static int
{name}_traverse(PyObject *self, visitproc visit, void *arg)
{{
    SlotShim_VISIT_TYPE(self);
    return ((traverseproc)PyType_GetSlot({base}, Py_tp_traverse))(self, visit, arg);
}}

"""


def dotted_name(source: Source, cls: StaticClass) -> str:
    """The text of tp_name, which must be made of string literals and this file's macros."""
    entry = cls.get("tp_name")
    pending = source.words(entry.value.bare())[::-1] if entry else []
    name, seen = "", set()
    while pending:
        word = pending.pop()
        macros = source.definitions.get(word, [])
        if word.startswith('"'):
            name += word[1:-1]
        elif len(macros) == 1 and word not in seen:
            seen.add(word)
            pending += [token.text for token in reversed(macros[0].tokens)]
        else:
            # What comes before the last dot does not matter.
            name = "?"
    if not name.rpartition(".")[2].isidentifier():
        why = "its tp_name does not end in a literal name"
        raise Refusal(cls.definition.item.start, why, 'write it as "module.Name"')
    return name


def choose_place(source: Source, cls: StaticClass) -> int:
    """The definition's place or, if the slots need later names, that of the readying function."""
    item, first = cls.definition.item, cls.readies[0].call
    function = source.item(first.start)
    needs = [cls.base.place] if cls.base else []
    for entry in cls.entries:
        if function and entry.start > item.end:
            is_call = any(node.kind == "call_expression" for node in entry.value.walk())
            if is_call or source.local_names(function) & set(source.words(entry.value)):
                why = f"{entry.field} comes from a call or a local variable"
                raise Refusal(entry.start, why, "port the class by hand")
            needs += [source.declared_at(word) or 0 for word in source.words(entry.value)]
    if item.start < first.start and max(needs, default=0) <= item.start:
        return item.start
    is_above = function and max(item.start, *needs, 0) <= function.start
    if function and is_above and source.condition(function) == source.condition(item):
        return function.start
    why = "it is defined after it is readied, or before what it needs"
    raise Refusal(item.start, why, "move the definition to just above the init function")


class Writer:
    def __init__(self, changes: Changes, cls: StaticClass) -> None:
        self.changes, self.source, self.cls = changes, changes.source, cls
        self.dotted = dotted_name(self.source, cls)
        self.adds_traverse = bool(
            cls.builtin and cls.builtin.has_traverse and not cls.get("tp_traverse")
        )

    def flags_slot(self, value: str) -> str:
        flags = ["Py_TPFLAGS_HAVE_GC"] * self.adds_traverse + ["Py_TPFLAGS_IMMUTABLETYPE"]
        flags += ["Py_TPFLAGS_DISALLOW_INSTANTIATION"] * (not self.cls.is_instantiable)
        gap = "\n" + self.source.indent * 3
        return f"PySlot_UINT64(Py_tp_flags,{gap}{value}{gap}| {' | '.join(flags)})"

    def slot(self, entry: Entry) -> str | None:
        source, field = self.source, entry.field
        value = initializers.value_text(source, entry.value)
        if field in fields.OFFSETS:
            return None
        if field in fields.TABLES:
            return f"PySlot_DATA(Py_slot_subslots, {source.target(entry.value)})"
        if field in fields.FUNCTIONS:
            return tables.function_slot(source, entry)
        if field == "tp_flags":
            value = f"({value})" if "?" in value else value
            return self.flags_slot(value)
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
        if tables.needs_reduce_ex(self.source, cls):
            short = self.dotted.rpartition(".")[2]
            methods = tables.add_reduce_ex(changes, cls, short, self.early_pointer())
        slots = [f"PySlot_STATIC_DATA(Py_tp_members, {cls.name}_members)"] * bool(members)
        slots += [f"PySlot_STATIC_DATA(Py_tp_methods, {cls.name}_methods)"] * bool(methods)
        code, base = members + methods, cls.get("tp_base")
        if self.adds_traverse and base and cls.builtin:
            require_unused(self.source, base.start, f"{cls.name}_traverse")
            text = initializers.value_text(self.source, base.value)
            code += changes.styled(TRAVERSE).format(name=cls.name, base=text)
            slots.append(f"PySlot_FUNC(Py_tp_traverse, {cls.name}_traverse)")
            if cls.builtin.has_clear and not cls.get("tp_clear"):
                slots.append(f"PySlot_FUNC(Py_tp_clear, PyType_GetSlot({text}, Py_tp_clear))")
        if not cls.get("tp_flags"):
            slots.append(self.flags_slot("Py_TPFLAGS_DEFAULT"))
        return code, slots

    def early_pointer(self) -> str:
        """The pointer's declaration, if a method needs it before the file declared the class."""
        entry, first = self.cls.get("tp_methods"), self.source.globals[self.cls.name][0]
        is_early = entry and tables.find(self.source, entry).item.start < first.item.start
        return f"static PyTypeObject *{self.cls.name};\n\n" if is_early else ""

    def extras(self) -> str:
        source, name = self.source, self.cls.name
        missing = stealing.missing_references(source, name)
        template = SHORT_NAME * ("." not in self.dotted) + STOLEN * missing
        return self.changes.styled(template).format(name=name, short=self.dotted)

    def write(self) -> None:
        changes, source, cls = self.changes, self.source, self.cls
        item, indent = cls.definition.item, source.indent * 2
        require_unused(source, item.start, f"{cls.name}_ready")
        if any("slots" in source.words(entry.value) for entry in cls.entries):
            raise Refusal(item.start, "it uses the name slots", "rename that and run again")
        cls.place = choose_place(source, cls)
        code, added = self.helpers()
        late = [
            self.slot(entry) for entry in cls.entries if not item.start < entry.start < item.end
        ]
        lines = initializers.render(source, item, cls.entries, self.slot, indent)
        lines += [f"{indent}{slot}," for slot in [*late, *added] if slot]
        start = changes.styled(START + READY_BASE * bool(cls.base) + CREATE)
        base = cls.base.name if cls.base else ""
        code += start.format(name=cls.name, base=base, slots="\n".join(lines))
        code += self.extras() + changes.styled(END).format(name=cls.name)
        self.place(code)

    def place(self, code: str) -> None:
        changes, source, cls = self.changes, self.source, self.cls
        item, pointer = cls.definition.item, f"static PyTypeObject *{cls.name};"
        declarations = [declaration.item for declaration in source.globals[cls.name]]
        for declaration in declarations:
            if declaration is not item:
                changes.replace(declaration, pointer)
        is_declared = declarations[0] is not item and not source.condition(declarations[0])
        is_declared |= tables.needs_reduce_ex(source, cls) and bool(self.early_pointer())
        function = source.item(cls.place)
        if function is item or function is None:
            changes.replace(item, code if is_declared else f"{pointer}\n\n{code}")
        else:
            changes.replace(item, pointer)
            changes.insert(changes.above(function), code + "\n\n")

"""Turns the PyModuleDef of a multi-phase module into slots and an export hook.

A single-phase module stays as it is: made from slots, it would run its init code on each import.
"""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.context import Context, require_unused
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Global, Source

SLOTS = {
    "m_name": "PySlot_DATA(Py_mod_name, {})",
    "m_doc": "PySlot_DATA(Py_mod_doc, {})",
    "m_size": "PySlot_SIZE(Py_mod_state_size, {})",
    "m_methods": "PySlot_STATIC_DATA(Py_mod_methods, {})",
    "m_slots": "PySlot_STATIC_DATA(Py_mod_slots, {})",
    "m_traverse": "PySlot_FUNC(Py_mod_state_traverse, {})",
    "m_clear": "PySlot_FUNC(Py_mod_state_clear, {})",
    "m_free": "PySlot_FUNC(Py_mod_state_free, {})",
}
HOOK = """\
PyABIInfo_VAR({stem}_abi_info);

static PySlot {stem}_module_slots[] = {{
    PySlot_STATIC_DATA(Py_mod_abi, &{stem}_abi_info),
{slots}
    PySlot_END,
}};

PyMODEXPORT_FUNC
PyModExport_{name}(void)
{{
    return {stem}_module_slots;
}}

SlotShim_MODULE_INIT({name})"""


def find_init(source: Source, definition: Global) -> Item:
    """The PyInit_ function, which must be the definition's one user and do nothing else."""
    own = definition.declarator.declared().start
    # A parameter or a local variable may have the same name, but it is a pointer.
    uses = [
        token
        for token in source.mentions(definition.name)
        if token.start != own
        and (source.previous(token) in ("&", "PyModuleDef") or source.next(token) == ".")
    ]
    expected = f"{{returnPyModuleDef_Init(&{definition.name});}}"
    for token in uses:
        function = source.item(token.start)
        if not function or "".join(source.words(function.node["body"])) != expected:
            why = "it is used here, in more than `return PyModuleDef_Init(...)`"
            mend = "use the module's token or its Py_mod_exec function for that"
            raise Refusal(token.start, why, mend)
    function = source.item(uses[0].start) if len(uses) == 1 else None
    if not (
        function
        and function.name.startswith("PyInit_")
        and len(source.mentions(function.name)) == 1
        and source.condition(function) == source.condition(definition.item)
    ):
        why = "it is not returned by one plain PyInit_ function that only the import calls"
        raise Refusal(own, why, "port the module by hand")
    return function


def check_slots(source: Source, entries: list[Entry]) -> None:
    for entry in entries:
        table = source.variable(source.target(entry.value))
        words = source.expanded(table.item) if table else None
        if entry.field == "m_slots" and (words is None or words.count("Py_mod_exec") > 1):
            why = "a slot array takes only one Py_mod_exec"
            raise Refusal(entry.start, why, "define m_slots here, with one exec function")


def convert(changes: Changes, definition: Global, context: Context) -> None:
    source, item = changes.source, definition.item
    context.require_private(definition.name, item, item.is_static)
    entries = initializers.read(source, definition, list(fields.MODULE))
    check_slots(source, entries)
    function = find_init(source, definition)
    context.require_private(function.name, function, is_static=False)
    for token in source.mentions("PyModule_GetDef"):
        why = "a module that is made from slots has no definition to get"
        raise Refusal(token.start, why, "use PyModule_GetToken or PyModule_GetStateSize")
    context.require_private("PyModule_GetDef", item, is_static=False)
    name = function.name[len("PyInit_") :]
    stem = name.lstrip("_")
    require_unused(source, item.start, f"{stem}_module_slots", f"{stem}_abi_info")

    def slot(entry: Entry) -> str:
        return SLOTS.get(entry.field, "").format(initializers.value_text(source, entry.value))

    lines = initializers.render(source, item, entries, slot, source.indent)
    changes.replace(
        function, changes.styled(HOOK).format(name=name, stem=stem, slots="\n".join(lines))
    )
    changes.remove(item)


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    calls = [call for call in source.calls("PyModuleDef_Init") if call.arguments]
    for name in {source.target(call.arguments[0]) for call in calls}:
        definition = source.variable(name)
        if definition and definition.type == "PyModuleDef" and definition.is_plain:
            try:
                convert(changes, definition, context)
            except Refusal as refusal:
                changes.refuse(f"{name} stays a PyModuleDef", refusal)

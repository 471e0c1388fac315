"""Turns the PyModuleDef of a multi-phase module into slots and an export hook.

A single-phase module stays as it is: made from slots, it would run its init code on each import.
"""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Function, Global, Source
from slotshim.upgrade.steps.changes import Changes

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


def find_init(source: Source, definition: Global, call: int) -> Function:
    """The PyInit_ function, which must be the definition's one user and do nothing else."""
    for index in source.find(definition.name):
        # A parameter or a local variable may have the same name, but it is a pointer.
        is_use = source.words[index - 1] in ("&", "PyModuleDef") or source.words[index + 1] == "."
        if is_use and index != call + 3 and index not in definition.span:
            fix = "use the module's token there, as in PyType_GetModuleByToken"
            raise Refusal(index, "the definition is also used here", fix)
    function = source.functions.get(call - 2)
    if not function or not source.reads(
        call - 1, f"return PyModuleDef_Init ( & {definition.name} ) ; }}"
    ):
        why = "its init function does more than return the definition"
        raise Refusal(call, why, "move the rest to its Py_mod_exec function")
    is_plain = " ".join(source.words[function.start : call]).startswith("PyMODINIT_FUNC PyInit_")
    is_plain &= len(source.find(function.name)) == 1
    whole = range(function.start, function.body.stop)
    if not is_plain or {*map(source.condition, whole)} != {source.condition(definition.brace)}:
        why = "it is not returned by a plain PyInit_ function that only the import calls"
        raise Refusal(call, why, "port the module by hand")
    return function


def check_slots(source: Source, entries: list[Entry]) -> None:
    for entry in [entry for entry in entries if entry.field == "m_slots"]:
        table = source.variable(source.target(entry.value))
        if not table or source.expanded(table.span).count("Py_mod_exec") > 1:
            why = "a slot array takes only one Py_mod_exec"
            raise Refusal(entry.value.start, why, "define m_slots here, with one exec function")


def convert(changes: Changes, definition: Global, call: int) -> None:
    source, span = changes.source, definition.span
    entries = initializers.read(source, definition, list(fields.MODULE), definition.brace)
    changes.require_single_values(entries)
    check_slots(source, entries)
    function = find_init(source, definition, call)
    for index in source.find("PyModule_GetDef"):
        why = "this code gets its PyModuleDef, and a module made from slots has none"
        raise Refusal(index, why, "use PyModule_GetToken or PyModule_GetStateSize")
    for name in (definition.name, function.name, "PyModule_GetDef"):
        changes.require_private(name, span.start, source.is_static(name))
    name = function.name[len("PyInit_") :]
    stem = name.lstrip("_")
    changes.require_unused(span.start, f"{stem}_module_slots", f"{stem}_abi_info")

    def slot(entry: Entry) -> str:
        return SLOTS.get(entry.field, "").format(source.text_of(entry.value))

    lines = initializers.render(source, span, entries, slot, changes.indent)
    hook = changes.styled(HOOK).format(name=name, stem=stem, slots="\n".join(lines))
    changes.replace(range(function.start, function.body.stop), hook)
    changes.file.remove(*source.extent(span))


def run(changes: Changes) -> None:
    source = changes.source
    for call in source.find("PyModuleDef_Init"):
        is_call = source.reads(call + 1, "( &")
        definition = source.variable(source.words[call + 3]) if is_call else None
        try:
            if definition and definition.is_plain:
                convert(changes, definition, call)
        except Refusal as refusal:
            note = f"{source.words[call + 3]} stays a PyModuleDef: {refusal}"
            changes.file.note_token(refusal.index, note)

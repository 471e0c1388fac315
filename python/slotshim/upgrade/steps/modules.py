"""Turns a PyModuleDef and its init function into slots and an export hook, where that is safe."""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, initializers
from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.context import Context, require_unused
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Global, Source
from slotshim.upgrade.parsing.syntax import Node
from slotshim.upgrade.steps import repetition
from slotshim.upgrade.steps.init_function import BY_HAND, InitFunction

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
PyABIInfo_VAR(abi_info);

static PySlot {array}[] = {{
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
{slots}
    PySlot_END,
}};

PyMODEXPORT_FUNC
PyModExport_{name}(void)
{{
    return {array};
}}

SlotShim_MODULE_INIT({name})"""


def only_returns(source: Source, function: Item, call: Node) -> bool:
    statements = function.node["body"].children
    is_return = len(statements) == 1 and statements[0].kind == "return_statement"
    return is_return and call.dressed().up is statements[0]


def find_use(source: Source, definition: Global) -> Node:
    """The one call that is given the definition."""
    own = definition.declarator.declared().start
    # A parameter or a local variable may have the same name, but it is a pointer.
    tokens = [
        token
        for token in source.mentions(definition.name)
        if token.start != own
        and (source.previous(token) in ("&", "PyModuleDef") or source.next(token) == ".")
    ]
    calls = [source.call_around(source.node(token).up) for token in tokens]
    for token, call in zip(tokens, calls):
        if not call or source.callee(call) not in ("PyModule_Create", "PyModuleDef_Init"):
            mend = "use the module's token there, as in PyType_GetModuleByToken"
            raise Refusal(token.start, "the definition is also used here", mend)
    if len(calls) != 1 or not calls[0]:
        raise Refusal(own, "it is not used by exactly one init function", BY_HAND)
    return calls[0]


def find_entry(source: Source, function: Item) -> Item:
    """The PyInit_ function: `function`, or its one caller, which does nothing else."""
    if function.name.startswith("PyInit_") and len(source.mentions(function.name)) == 1:
        return function
    calls = source.calls(function.name)
    caller = source.item(calls[0].start) if calls else None
    uses = len(source.mentions(function.name)) - len(source.globals.get(function.name, []))
    if caller and uses == 2 and function.is_static and not calls[0].arguments:
        is_entry = caller.name.startswith("PyInit_") and len(source.mentions(caller.name)) == 1
        if is_entry and only_returns(source, caller, calls[0]):
            return caller
    why = "it is not made by a plain PyInit_ function that only the import calls"
    raise Refusal(function.start, why, BY_HAND)


def check_slots(source: Source, entries: list[Entry]) -> None:
    for entry in entries:
        table = source.variable(source.target(entry.value))
        words = source.expanded(table.item) if table else None
        if entry.field == "m_slots" and (words is None or words.count("Py_mod_exec") > 1):
            why = "a slot array takes only one Py_mod_exec"
            raise Refusal(entry.start, why, "define m_slots here, with one exec function")


def negative_sizes(source: Source, entries: list[Entry]) -> list[Entry]:
    """The entries that make the init function run only once."""
    found = []
    for entry in entries:
        words = source.expanded(entry.value)
        if entry.field != "m_size" or words[0] == "sizeof":
            continue
        if source.words(entry.value.bare()) == ["-", "1"]:
            found.append(entry)
        elif "-" in words or not any(word == "sizeof" or word.isdigit() for word in words):
            why = "it is not certain whether m_size is negative"
            raise Refusal(entry.start, why, "write it as -1, 0 or a sizeof")
    for entry in entries:
        if found and entry.field in ("m_clear", "m_free"):
            why = f"its {entry.field} would run for each import, while the globals are shared"
            raise Refusal(entry.start, why, "keep what it releases in module state")
    return found


def convert(changes: Changes, definition: Global, context: Context) -> None:
    source, item = changes.source, definition.item
    context.require_private(definition.name, item, item.is_static)
    entries = initializers.read(source, definition, list(fields.MODULE))
    check_slots(source, entries)
    use = find_use(source, definition)
    for token in source.mentions("PyModule_GetDef"):
        why = "a module that is made from slots has no definition to get"
        raise Refusal(token.start, why, "use PyModule_GetToken or PyModule_GetStateSize")
    function = source.item(use.start) or item
    entry = find_entry(source, function)
    context.require_private(entry.name, entry, is_static=False)
    if function.start > entry.start or not source.condition(item) == source.condition(
        function
    ) == source.condition(entry):
        raise Refusal(
            item.start, "its parts are out of order, or under different #if tests", BY_HAND
        )
    name = entry.name[len("PyInit_") :]
    array, execute = f"{name.lstrip('_')}_module_slots", f"{name.lstrip('_')}_exec"
    require_unused(source, item.start, array, "abi_info")
    stateless = negative_sizes(source, entries)

    def slot(entry: Entry) -> str | None:
        if entry.field not in SLOTS or entry in stateless:
            return None
        return SLOTS[entry.field].format(initializers.value_text(source, entry.value))

    lines = initializers.render(source, item, entries, slot, source.indent)
    has_exec = not only_returns(source, function, use)
    if has_exec and source.callee(use) == "PyModuleDef_Init":
        why = "its init function does more than return the definition"
        raise Refusal(function.start, why, "move the rest to its Py_mod_exec function")
    if has_exec:
        if stateless:
            repetition.check(source, function)
        if function is entry:
            require_unused(source, item.start, execute)
        execute = execute if function is entry else function.name
        init = InitFunction(changes, function, use)
        init.rewrite(execute)
        added = [f"PySlot_FUNC(Py_mod_exec, {execute})", *init.slots]
        lines += [f"{source.indent}{text}," for text in added]
    hook = changes.styled(HOOK).format(name=name, array=array, slots="\n".join(lines))
    if has_exec and function is entry:
        changes.insert(entry.end, f"\n\n{hook}")
    else:
        changes.splice(changes.margin(entry.start) or entry.start, entry.end, hook)
    for prototype in source.globals.get(function.name, []):
        changes.remove(prototype.item)
    if not has_exec and function is not entry:
        changes.remove(function)
    changes.remove(item)


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    for name in source.globals:
        definition = source.variable(name)
        if definition and definition.type == "PyModuleDef" and definition.is_plain:
            draft = Changes(source)
            try:
                convert(draft, definition, context)
                changes.edits += draft.edits
            except Refusal as refusal:
                changes.refuse(f"{name} stays a PyModuleDef", refusal)
    if context.abi3t and not source.mentions("Py_mod_gil"):
        for token in source.mentions("PyMODEXPORT_FUNC"):
            why, mend = "it has no Py_mod_gil", "add that slot once the code is safe for threads"
            changes.note(token.start, "importing this module turns the GIL on", why, mend)

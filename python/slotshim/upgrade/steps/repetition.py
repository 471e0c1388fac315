"""Checks that an init function, which ran once if its size was -1, can run on each import."""

from __future__ import annotations

from slotshim.upgrade.analysis import startup, stealing
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node
from slotshim.upgrade.parsing.tokens import Token

CPYTHON_STRUCTS = ("PyTypeObject", "PyModuleDef", "PyMethodDef")
# These change something that outlasts the module, though no variable of the file is assigned.
LASTING = {
    "tp_dict": "a class's dictionary",
    "PyType_GetDict": "a class's dictionary",
    "PyStructSequence_InitType": "a static class",
    "PyStructSequence_InitType2": "a static class",
    "Py_AtExit": "an exit function",
}


def is_guarded(source: Source, change: Node, name: str) -> bool:
    """Whether this assignment is under `if (name == NULL)`, where the module gains nothing."""
    outer = change.up.up.up if change.up.up.kind == "compound_statement" else change.up.up
    test = "".join(source.words(outer["condition"]))
    if outer.kind != "if_statement" or test not in (f"({name}==NULL)", f"(!{name})"):
        return False
    words = source.expanded(outer)
    return not outer.get("alternative") and not any(
        word.startswith(("PyModule_", "PyDict_Set", "PyObject_Set")) or source.function(word)
        for word in words
    )


def is_changed(source: Source, token: Token) -> bool:
    """Whether this mention of a name may change a variable that outlasts the call."""
    node = source.node(token)
    if token.text == "static":
        return node.up.kind == "declaration" and not {"const", "char"} & {*source.words(node.up)}
    variable = source.globals.get(token.text, [None])[0]
    if not variable or node.role == "function":
        return False
    while node.role == "argument" and not node.up.is_address():
        node = node.up
    if node.is_written():
        return not is_guarded(source, node.up, token.text)
    is_array = variable.declarator.declared().up.kind == "array_declarator"
    is_lent = node.is_addressed() or (is_array and source.call_around(node) is not None)
    is_constant = variable.type in CPYTHON_STRUCTS or "const" in variable.item.words
    return is_lent and not is_constant


def check(source: Source, function: Item) -> None:
    # The functions that create classes do so only once, and give the references that are taken.
    creators = {source.item(token.start) for token in source.mentions("PyType_FromSlots")}
    creators = {item for item in creators if item and item.name.endswith("_ready")}
    counted = {item.name[: -len("_ready")] for item in creators if item}
    for token in startup.trace(source, [function]):
        if source.item(token.start) in creators:
            continue
        if token.text in LASTING or is_changed(source, token):
            what = "a static variable" if token.text == "static" else token.text
            what = LASTING.get(what, what)
            why = f"its init function may set {what}, and would do so again on each import"
            mend = "keep that in module state, or set it under `if (name == NULL)`"
            raise Refusal(token.start, why, mend)
        if startup.is_foreign_call(source, token):
            why = f"its init function calls {token.text}, which would run again on each import"
            raise Refusal(token.start, why, "port the module by hand, if that is safe")
        if token.text in source.globals and token.text not in counted:
            counted.add(token.text)
            if stealing.missing_references(source, token.text):
                why = f"each import would take a reference to {token.text} that nothing gave"
                raise Refusal(token.start, why, "add it with PyModule_AddObjectRef")

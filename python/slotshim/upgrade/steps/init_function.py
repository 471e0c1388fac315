"""Turns the function that calls PyModule_Create into the module's exec function."""

from __future__ import annotations

from slotshim.upgrade import startup
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node
from slotshim.upgrade.parsing.tokens import Token

BY_HAND = "move what follows PyModule_Create to a Py_mod_exec function by hand"
CPYTHON_STRUCTS = ("PyTypeObject", "PyModuleDef", "PyMethodDef")
RELEASES = ("Py_DECREF", "Py_XDECREF", "Py_CLEAR")


def is_guarded(source: Source, change: Node, name: str) -> bool:
    """Whether this assignment is under `if (name == NULL)`."""
    outer = change.up.up.up if change.up.up.kind == "compound_statement" else change.up.up
    test = "".join(source.words(outer["condition"]))
    return outer.kind == "if_statement" and test in (f"({name}==NULL)", f"(!{name})")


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


def check_repeatable(source: Source, function: Item) -> None:
    """An init function whose size is -1 runs once, but an exec function runs on each import."""
    # The functions that create classes do so only once.
    creators = {source.item(token.start) for token in source.mentions("PyType_FromSlots")}
    creators = {item for item in creators if item and item.name.endswith("_ready")}
    for token in startup.trace(source, [function]):
        if source.item(token.start) not in creators and is_changed(source, token):
            what = "a static variable" if token.text == "static" else token.text
            why = f"its init function may set {what}, and would do so again on each import"
            mend = "keep that in module state, or set it under `if (name == NULL)`"
            raise Refusal(token.start, why, mend)


class InitFunction:
    def __init__(self, changes: Changes, function: Item, create: Node) -> None:
        self.changes, self.source, self.function = changes, changes.source, function
        self.body = function.node["body"]
        holder = create.up
        self.module = self.source.of(holder.get("left") or holder.declared())
        self.removed = [holder.up]
        # Further slots, which take the place of calls.
        self.slots: list[str] = []
        is_stored = holder.kind in ("assignment_expression", "init_declarator")
        is_always = self.source.condition(create) == self.source.condition(function)
        if not is_stored or not is_always or holder.up.up is not self.body or function.root.faulty:
            raise Refusal(create.start, "its creation is not one plain statement", BY_HAND)

    def is_check(self, statement: Node) -> bool:
        """Whether this only handles the failure of PyModule_Create."""
        test = "".join(self.source.words(statement["condition"]))
        forms = (f"({self.module}==NULL)", f"(!{self.module})", f"(NULL=={self.module})")
        return (
            statement.kind == "if_statement" and test in forms and not statement.get("alternative")
        )

    def absorb_gil(self, call: Node) -> None:
        is_tested = call.up.kind == "binary_expression"
        statement = call.up.up.up if is_tested else call.up
        tests = self.source.condition(call)[len(self.source.condition(self.function)) :]
        is_plain = statement.up is self.body and not statement.get("alternative")
        if not is_plain or tests not in ((), ("#ifdef Py_GIL_DISABLED",)):
            raise Refusal(call.start, "this call is under a condition", "use the slot Py_mod_gil")
        self.removed.append(statement)
        self.slots.append(f"PySlot_DATA(Py_mod_gil, {self.source.of(call.arguments[-1])})")

    def find_removals(self) -> None:
        source = self.source
        self.removed += [statement for statement in self.body.children if self.is_check(statement)]
        for node in self.body.walk():
            first = source.target(node.arguments[0]) if node.arguments else ""
            if source.callee(node) == "PyUnstable_Module_SetGIL":
                self.absorb_gil(node)
            elif first == self.module and source.callee(node) in RELEASES:
                if source.callee(node) == "Py_CLEAR" or node.up.kind != "expression_statement":
                    raise Refusal(node.start, "the module is released in an unusual way", BY_HAND)
                self.removed.append(node.up)
            elif node.role == "declarator" and source.of(node.declared()) == self.module:
                self.removed += [node.up] if node.up.kind == "declaration" else []
        for statement in self.removed:
            if sum(child.role == "declarator" for child in statement.children) > 1:
                why = f"{self.module} shares its declaration"
                raise Refusal(statement.start, why, "declare it alone and run again")

    def rewrite_return(self, statement: Node) -> None:
        value = statement.children[0] if statement.children else statement
        if self.source.target(value) == self.module:
            self.changes.replace(value.bare(), "0")
        elif self.source.is_null(value):
            self.changes.replace(value.bare(), "-1")
        else:
            raise Refusal(statement.start, "this returns neither the module nor NULL", BY_HAND)

    def rewrite(self, name: str) -> None:
        changes, source, function = self.changes, self.source, self.function
        own = source.words(function)
        if source.expanded(function).count("return") > own.count("return"):
            raise Refusal(function.start, "a macro returns from its init function", BY_HAND)
        self.find_removals()
        removed, pending = set(self.removed), [self.body]
        while pending:
            node = pending.pop()
            if node in removed:
                changes.remove(node)
            elif node.kind == "return_statement":
                self.rewrite_return(node)
            elif source.target(node) == self.module and (node.is_written() or node.is_address()):
                raise Refusal(node.start, f"{self.module} is set a second time", BY_HAND)
            else:
                pending += node.children
        head = function.node["declarator"]
        gap = "\n" if "\n" in source.text[function.start : head.end] else " "
        changes.splice(function.start, head.end, f"static int{gap}{name}(PyObject *{self.module})")

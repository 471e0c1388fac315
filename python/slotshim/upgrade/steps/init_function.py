"""Turns the function that calls PyModule_Create into the module's exec function."""

from __future__ import annotations

from collections import Counter

from slotshim.upgrade.analysis import startup
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.syntax import Node

BY_HAND = "move what follows PyModule_Create to a Py_mod_exec function by hand"
RELEASES = ("Py_DECREF", "Py_XDECREF", "Py_CLEAR")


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
        if self.module not in self.source.local_names(function) or "static" in self.declaration():
            why = f"the module is kept in {self.module}, which outlasts the init function"
            raise Refusal(create.start, why, "keep it in a local variable, and copy that")

    def declaration(self) -> list[str]:
        """The words that declare the module's variable."""
        source = self.source
        found = [node for node in self.body.children if node.kind == "declaration"]
        declared = [(node, child.declared()) for node in found for child in node.children]
        own = [node for node, name in declared if source.of(name) == self.module]
        return source.words(own[0]) if own else []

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

    def check_removals(self) -> None:
        """A check can go only if nothing else needs what it mentions."""
        source = self.source
        checks = [statement for statement in self.removed if self.is_check(statement)]
        gone = Counter(word for statement in checks for word in source.words(statement))
        every = Counter(source.words(self.function))
        for node in self.body.walk():
            label = source.of(node["label"])
            if node.kind == "labeled_statement" and gone[label] == every[label] - 1 > 0:
                why = f"only a failure of PyModule_Create leads to the label {label}"
                raise Refusal(node.start, why, "return NULL there instead, and run again")
        for name in gone:
            if name in source.definitions and gone[name] == len(source.mentions(name)) - 1:
                why = f"only a failure of PyModule_Create leads to {name}"
                raise Refusal(checks[0].start, why, BY_HAND)

    def check_macros(self) -> None:
        source, function = self.source, self.function
        if source.expanded(function).count("return") > source.words(function).count("return"):
            raise Refusal(function.start, "a macro returns from its init function", BY_HAND)
        for token in function.tokens:
            is_statement = source.node(token).up.up.kind == "expression_statement"
            if is_statement and startup.is_foreign_call(source, token):
                why = f"{token.text} may be a macro that returns, as NumPy's import_array is"
                raise Refusal(token.start, why, BY_HAND)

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
        self.check_macros()
        self.find_removals()
        self.check_removals()
        is_used = False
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
                is_used |= node.kind == "identifier" and source.of(node) == self.module
                pending += node.children
        head = function.node["declarator"]
        gap = "\n" if "\n" in source.text[function.start : head.end] else " "
        is_used |= any(
            self.module in macro.words
            for word in source.expanded(function)
            for macro in source.definitions.get(word, [])
            if macro.kind == "macro"
        )
        parameter = self.module if is_used else f"Py_UNUSED({self.module})"
        changes.splice(function.start, head.end, f"static int{gap}{name}(PyObject *{parameter})")

"""Makes a family's instances release and visit their class, which a heap class's instances own.

The function that frees the object releases the class, and the last tp_traverse of the family
visits it. A function that chains to its base's leaves both to that one, so each happens once.
"""

from __future__ import annotations

from slotshim.upgrade.analysis.reading import BUILTINS, BY_HAND, FREES
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source, Spans
from slotshim.upgrade.parsing.syntax import Node


def parameter_names(source: Source, function: Item) -> list[str]:
    return [source.of(node["declarator"].declared()) for node in function.parameters]


def aliases(source: Source, function: Item) -> set[str]:
    """The function's first parameter, and the variables that are set to it."""
    names = set(parameter_names(source, function)[:1])
    for node in function.node.walk():
        if node.kind == "init_declarator" and source.target(node["value"]) in names:
            names.add(source.of(node.declared()))
        elif node.kind == "assignment_expression" and source.target(node["right"]) in names:
            names.add(source.of(node["left"]))
    return names


class Lifetime:
    """The functions that a family has for one field, tp_dealloc or tp_traverse."""

    def __init__(self, source: Source, family: list[StaticClass], field: str) -> None:
        self.source, self.family, self.field = source, family, field
        self.names = {cls.name for cls in family}
        self.functions: dict[str, Item] = {}
        for cls in family:
            entry = cls.get(field)
            name = source.target(entry.value) if entry else ""
            function = source.function(name)
            if entry and field == "tp_dealloc" and name in FREES:
                # A heap class's default does the same, and releases the class.
                cls.entries.remove(entry)
            elif entry and (not function or function.root.faulty):
                why = f"its {field} is not one function in this file that can be parsed"
                raise Refusal(entry.start, why, BY_HAND)
            elif function:
                self.functions[name] = function

    def calls_on_self(self, function: Item) -> list[Node]:
        source, names = self.source, aliases(self.source, function)
        calls = [node for node in function.node.walk() if node.kind == "call_expression"]
        return [
            call for call in calls if call.arguments and source.target(call.arguments[0]) in names
        ]

    def chains(self, call: Node) -> bool:
        """Whether this calls the field's function of a class in the family."""
        source = self.source
        words = source.words(call["function"])
        if self.field not in words:
            return source.callee(call) in self.functions
        owners = [cls for cls in self.family if cls.name in words]
        if len(owners) == 1 and "tp_base" not in words:
            # A class without a tp_dealloc of its own gets one that starts again from the subclass.
            if owners[0].get(self.field):
                return True
        elif any(word in BUILTINS or word.startswith("PyExc_") for word in words):
            return False
        why = f"it is not certain whose {self.field} this calls"
        raise Refusal(call.start, why, "call the base's function by its name")

    def check_callers(self, context: Context, chained: list[Node]) -> None:
        """Any other caller would now release or visit the class without knowing it."""
        source = self.source
        allowed = [entry.value for cls in self.family for entry in cls.entries]
        spans = Spans(sorted([*allowed, *chained], key=lambda node: node.start))
        for name, function in self.functions.items():
            context.require_private(name, function, function.is_static)
            own = {function, *(prototype.item for prototype in source.globals.get(name, []))}
            for token in source.mentions(name):
                if source.item(token.start) not in own and not spans.around(token.start):
                    why = f"{name} is also used here, and it must now look after the class"
                    raise Refusal(token.start, why, "move the shared part to another function")
        for token in source.mentions(*self.names):
            access = source.node(token).up
            is_read = source.of(access["field"]) == self.field and not access.is_written()
            if is_read and not spans.around(token.start):
                raise Refusal(token.start, f"its {self.field} is also used here", BY_HAND)


def insert_first(changes: Changes, function: Item, text: str, after_declarations: bool) -> None:
    source, body = changes.source, function.node["body"]
    statements = [s for s in body.children if not after_declarations or s.kind != "declaration"]
    if statements and not source.directives.between(body.start, statements[0].start):
        changes.insert(changes.above(statements[0]), text + changes.gap(statements[0]))
    else:
        changes.insert(body.start + 1, f"\n{source.indent}{text}")


def may_skip(source: Source, function: Item, free: Node) -> bool:
    """Whether the function can end without this call, other than for a revived object."""
    above = [node for node in function.node["body"].children if node.end <= free.start]
    labels = {
        source.of(node["label"])
        for node in function.node.walk()
        if node.kind == "labeled_statement" and node.start < free.start
    }
    for statement in above:
        words = source.expanded(statement)
        jumps = {label for word, label in zip(words, words[1:]) if word == "goto"}
        leaves = "return" in words or jumps - labels
        if leaves and "PyObject_CallFinalizerFromDealloc" not in words:
            return True
    return False


def release(changes: Changes, function: Item, frees: list[Node], ends: list[Node]) -> None:
    """`ends` holds the calls that free the object, themselves or through a base's function."""
    source, body = changes.source, function.node["body"]
    conditions = {source.condition(call) for call in ends}
    if not ends or len(conditions) < len(ends) or any(call.up.up is not body for call in ends):
        why = f"{function.name} does not free the object exactly once, in its outermost block"
        raise Refusal(function.start, why, f"{BY_HAND}, releasing the class after tp_free")
    if may_skip(source, function, ends[-1]):
        why = f"{function.name} may return without freeing the object, as for a free list"
        raise Refusal(function.start, why, f"{BY_HAND}, releasing the class after tp_free")
    if frees:
        name, taken = "cls", source.expanded(function)
        while name in taken:
            name += "_"
        this = parameter_names(source, function)[0]
        insert_first(changes, function, f"PyTypeObject *{name} = Py_TYPE({this});", False)
        for call in frees:
            changes.insert_after(call.up, f"Py_DECREF({name});")


def visit(changes: Changes, function: Item) -> None:
    this, *others = parameter_names(changes.source, function) or [""]
    if others != ["visit", "arg"] or this == "Py_UNUSED":
        why = f"{function.name} must visit the class, and Py_VISIT needs its usual parameters"
        raise Refusal(function.start, why, "name them self, visit and arg")
    insert_first(changes, function, f"SlotShim_VISIT_TYPE({this});", True)


def check_chain(source: Source, function: Item, chains: list[Node]) -> None:
    """The base's tp_traverse visits the class, so every whole traversal must call it once."""
    node, body = chains[0], function.node["body"]
    above = " ".join(token.text for token in function.tokens if token.start < node.start)
    is_sure = len(chains) == 1 and source.condition(node) == source.condition(function)
    while node.up is not body and node.parent:
        is_optional = node.role == "right" and node.up["operator"].kind in ("&&", "||")
        is_sure &= not is_optional and node.role not in ("consequence", "alternative", "body")
        node = node.up
    if not is_sure or "return 0 ;" in above or "goto" in above:
        why = f"{function.name} may not call its base's exactly once, which visits the class"
        raise Refusal(chains[0].start, why, "call it first, under no condition")


def rewrite(changes: Changes, family: list[StaticClass], context: Context) -> None:
    source = changes.source
    for field in ("tp_dealloc", "tp_traverse"):
        lifetime, chained = Lifetime(source, family, field), []
        for function in lifetime.functions.values():
            calls = lifetime.calls_on_self(function)
            chains = [call for call in calls if lifetime.chains(call)]
            chained += chains
            if field == "tp_dealloc":
                freeing = {*FREES, "tp_free", "tp_dealloc"}
                frees = [
                    c for c in calls if freeing & {*source.words(c["function"])} and c not in chains
                ]
                release(changes, function, frees, sorted(frees + chains, key=lambda c: c.start))
            elif chains:
                check_chain(source, function, chains)
            else:
                visit(changes, function)
        lifetime.check_callers(context, chained)

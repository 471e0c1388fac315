"""Decides where PyTuple_SetItem and PyList_SetItem can take the place of their macros.

The functions release the item that they replace, and PyTuple_SetItem needs the only reference. So
they only fit a new container, which nothing else has seen, and whose places are each filled once.
"""

from __future__ import annotations

from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node

SETTERS = {"PyTuple_SET_ITEM": "PyTuple", "PyList_SET_ITEM": "PyList"}
LOOPS = ("for_statement", "while_statement", "do_statement")
RELEASES = ("Py_DECREF", "Py_XDECREF", "Py_CLEAR")
TESTS = ("binary_expression", "unary_expression", "return_statement", "if_statement")


def find_loops(function: Item) -> dict[Node, tuple[Node, ...]]:
    """The loops around each node. The outermost comes first."""
    found: dict[Node, tuple[Node, ...]] = {}
    for node in function.root.walk():
        outer = found.get(node.up, ())
        found[node] = (*outer, node) if node.kind in LOOPS else outer
    return found


class Container:
    """One variable, from an assignment to the next."""

    def __init__(self, source: Source, value: Node, loops: dict[Node, tuple[Node, ...]]) -> None:
        self.source, self.loops = source, loops
        self.kind = source.callee(value.bare()).replace("_New", "")
        self.outer_loops = loops.get(value, ())
        self.fills: list[Node] = []
        self.places: set[str] = set()
        # Where other code first sees the container, and where the last item is set.
        self.seen, self.filled = len(source.text), 0
        self.is_refilled = False

    def own_loops(self, node: Node) -> list[Node]:
        return [loop for loop in self.loops[node] if loop not in self.outer_loops]

    def fill(self, call: Node) -> None:
        place, loops = call.arguments[1], self.own_loops(call)
        text = "".join(self.source.words(place))
        is_fixed = place.kind == "number_literal"
        is_again = is_fixed and (text in self.places or bool(loops))
        self.is_refilled |= is_again or self.source.is_null(call.arguments[2])
        self.places.add(text)
        self.fills.append(call)
        self.filled = max(self.filled, loops[0].end if loops else call.end)

    def use(self, node: Node) -> None:
        call = self.source.call_around(node)
        callee = self.source.callee(call) if call else ""
        is_first = call is not None and call.arguments[0] is node.dressed()
        if call and is_first and SETTERS.get(callee) == self.kind and len(call.arguments) == 3:
            self.fill(call)
        elif callee not in RELEASES and node.dressed().up.kind not in TESTS:
            self.seen = min(self.seen, node.start)

    @property
    def is_safe(self) -> bool:
        return not self.is_refilled and self.filled <= self.seen


def safe_fills(source: Source, function: Item) -> list[Node]:
    containers: dict[str, list[Container]] = {}
    loops = find_loops(function)
    # A parameter, a global or a static variable may hold a container from elsewhere.
    own: set[str] = set()
    for node in function.node["body"].walk():
        if node.kind != "identifier":
            continue
        name, holder = source.of(node), node
        while holder.role == "declarator" and holder.up.kind != "init_declarator":
            holder = holder.up
        if node.role == "declarator":
            declaration = holder.up.up if holder.role == "declarator" else holder
            own.update([name] * (source.words(declaration)[:1] != ["static"]))
        if holder.role == "declarator" or node.is_written():
            value = holder.up.get("value") or node.dressed().up["right"]
            if not source.is_null(value):
                containers.setdefault(name, []).append(Container(source, value, loops))
        elif name in containers and node.role != "declarator":
            containers[name][-1].use(node)
    return [
        call
        for name, held in containers.items()
        if name in own and all(container.kind in SETTERS.values() for container in held)
        for container in held
        if container.is_safe
        for call in container.fills
    ]

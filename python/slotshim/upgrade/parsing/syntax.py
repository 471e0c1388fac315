"""Syntax trees from tree-sitter. They are copied, because its own nodes find a parent slowly."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterator

import tree_sitter
import tree_sitter_c

PARSER = tree_sitter.Parser(tree_sitter.Language(tree_sitter_c.language()))


@dataclass(eq=False, repr=False)
class Node:
    kind: str
    start: int
    end: int
    # What this node is to its parent, such as "left" or "body".
    role: str | None
    # Whether this node, or one below it, could not be parsed.
    faulty: bool
    parent: Node | None
    # Punctuation is left out, but for operators.
    children: list[Node] = field(default_factory=list)
    # The first child in each role.
    roles: dict[str | None, Node] = field(default_factory=dict)

    def get(self, role: str) -> Node | None:
        return self.roles.get(role)

    def __getitem__(self, role: str) -> Node:
        """The child in that role, or an empty node."""
        return self.get(role) or Node("absent", self.end, self.end, role, True, self)

    @property
    def up(self) -> Node:
        """The parent. The root is its own."""
        return self.parent or self

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in the order of the text."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def bare(self) -> Node:
        """The expression inside any casts and parentheses."""
        node = self
        while node.kind in ("cast_expression", "parenthesized_expression") and node.children:
            node = node.children[-1]
        return node

    def dressed(self) -> Node:
        """The expression with the casts and parentheses around it."""
        node = self
        while node.up.kind in ("cast_expression", "parenthesized_expression"):
            node = node.up
        return node

    def is_written(self) -> bool:
        """Whether this expression is assigned to, incremented or decremented."""
        node = self.dressed()
        is_target = node.up.kind == "assignment_expression" and node.role == "left"
        return is_target or node.up.kind == "update_expression"

    def is_addressed(self) -> bool:
        return self.dressed().up.is_address()

    def is_address(self) -> bool:
        return self.kind == "pointer_expression" and self["operator"].kind == "&"

    @property
    def arguments(self) -> list[Node]:
        return self["arguments"].children

    def declared(self) -> Node:
        """The name in a declarator."""
        node = self
        while node.kind.endswith("declarator") and node.children:
            node = node.get("declarator") or node.children[-1]
        return node


def parse(code: str, offset: int = 0) -> Node:
    """The tree of `code`, whose first character is at `offset` in the file."""
    tree = PARSER.parse(code.encode("ascii", "replace"))
    root = Node("root", offset, offset + len(code), None, tree.root_node.has_error, None)
    cursor, parent = tree.walk(), root
    if not cursor.goto_first_child():
        return root
    while True:
        found, role = cursor.node, cursor.field_name
        if found is not None and (found.is_named or role == "operator"):
            start, end = offset + found.start_byte, offset + found.end_byte
            node = Node(found.type, start, end, role, found.has_error, parent)
            parent.children.append(node)
            parent.roles.setdefault(role, node)
            if cursor.goto_first_child():
                parent = node
                continue
        while not cursor.goto_next_sibling():
            if parent is root:
                return root
            cursor.goto_parent()
            parent = parent.up

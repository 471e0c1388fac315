"""Works out the types of expressions, as far as the file's own declarations tell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Dict, Optional

from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node

DECLARATIONS = ("declaration", "parameter_declaration", "field_declaration", "function_definition")
SCOPES = ("compound_statement", "for_statement", "function_definition")


@dataclass(frozen=True)
class Type:
    """A function has the type of its result, and an array that of a pointer."""

    name: str
    pointers: int


Types = Dict[Node, Optional[Type]]


class Inference:
    def __init__(self, source: Source) -> None:
        self.source = source
        # A struct goes by its typedef's name, if it has one.
        self.aliases: dict[str, str] = {}
        self.structs: dict[str, Node] = {}
        nodes = [item.node for item in source.items if item.kind != "macro"]
        for node in nodes:
            is_alias = (
                node.kind == "type_definition" and node["declarator"].kind == "type_identifier"
            )
            if is_alias and node["type"].get("name"):
                self.aliases[self.name_of(node["type"])] = source.of(node["declarator"])
        for node in nodes:
            struct = node if node.kind == "struct_specifier" else node["type"]
            if struct.kind == "struct_specifier" and struct.get("body"):
                name = self.name_of(struct) if struct.get("name") else source.of(node["declarator"])
                self.structs[name or "struct"] = struct
        self.fields = {
            name: {
                k: v for field in struct["body"].children for k, v in self.declare(field).items()
            }
            for name, struct in self.structs.items()
        }
        self.globals = {name: kind for node in nodes for name, kind in self.declare(node).items()}
        for macro in source.macros.all:
            value = macro.node.children[0] if macro.node.children else macro.node
            result = self.of_item(macro).get(value)
            if result and len(source.definitions[macro.name]) == 1:
                self.globals[macro.name] = result

    def name_of(self, specifier: Node) -> str:
        name = self.source.of(specifier.get("name") or specifier)
        name = f"struct {name}" if specifier.kind == "struct_specifier" else name
        return self.aliases.get(name, name)

    def type_of(self, specifier: Node, declarator: Node | None) -> Type:
        pointers = 0
        while declarator:
            pointers += "pointer" in declarator.kind or "array" in declarator.kind
            declarator = declarator.get("declarator")
        return Type(self.name_of(specifier), pointers)

    def declare(self, node: Node) -> dict[str, Type]:
        if node.kind not in DECLARATIONS:
            return {}
        declarators = [child for child in node.children if child.role == "declarator"]
        return {self.source.of(d.declared()): self.type_of(node["type"], d) for d in declarators}

    def variables(self, item: Item) -> Types:
        """The type of each name in the item. A macro's names mean nothing until it is used."""
        types: Types = {}
        shadows: dict[str, list[tuple[Node, Type]]] = {}
        for node in item.root.walk():
            declared = self.declare(node) if node.kind != "field_declaration" else {}
            scope = node.up
            while declared and scope.kind not in SCOPES and scope.parent:
                scope = scope.up
            for name, kind in declared.items():
                shadows.setdefault(name, []).append((scope, kind))
            if node.kind == "identifier":
                stack = shadows.get(self.source.of(node), [])
                while stack and stack[-1][0].end <= node.start:
                    stack.pop()
                is_known = item.kind != "macro" or node.role == "function"
                outer = self.globals.get(self.source.of(node)) if is_known else None
                types[node] = stack[-1][1] if stack else outer
        return types

    def of_item(self, item: Item) -> Types:
        types = self.variables(item)
        for node in reversed(list(item.root.walk())):
            if node not in types:
                types[node] = self.of_node(node, types)
        return types

    def of_node(self, node: Node, types: Types) -> Type | None:
        inner = types.get(node["argument"])
        if node.kind == "cast_expression":
            return self.type_of(node["type"]["type"], node["type"].get("declarator"))
        if node.kind == "parenthesized_expression" and node.children:
            return types[node.children[-1]]
        if node.kind in ("call_expression", "assignment_expression"):
            return types.get(node.get("function") or node["left"])
        if node.kind == "field_expression" and inner:
            return self.fields.get(inner.name, {}).get(self.source.of(node["field"]))
        if node.kind in ("subscript_expression", "pointer_expression") and inner:
            return Type(inner.name, inner.pointers + (1 if node.is_address() else -1))
        return None

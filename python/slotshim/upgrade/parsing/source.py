"""One parsed file, with the indexes that let each question be answered without a search."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Generic, Iterable, Protocol, TypeVar

from slotshim.upgrade.parsing.items import Item, read_items
from slotshim.upgrade.parsing.preprocessor import Preprocessed
from slotshim.upgrade.parsing.syntax import Node
from slotshim.upgrade.parsing.tokens import Token


class Span(Protocol):
    start: int
    end: int


Spanned = TypeVar("Spanned", bound=Span)


class Spans(Generic[Spanned]):
    """Finds things by their position. They are given in the order of the text."""

    def __init__(self, spans: list[Spanned]) -> None:
        self.all = spans
        self._starts = [span.start for span in spans]

    def between(self, start: int, end: int) -> list[Spanned]:
        return self.all[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def before(self, position: int) -> Spanned | None:
        index = bisect_left(self._starts, position)
        return self.all[index - 1] if index else None

    def after(self, position: int) -> Spanned | None:
        index = bisect_left(self._starts, position)
        return self.all[index] if index < len(self.all) else None

    def around(self, position: int) -> Spanned | None:
        index = bisect_right(self._starts, position)
        return self.all[index - 1] if index and position < self.all[index - 1].end else None


@dataclass(eq=False)
class Global:
    """One name in a declaration at the top level."""

    name: str
    type: str
    item: Item
    declarator: Node

    @property
    def value(self) -> Node | None:
        return self.declarator.get("value")

    @property
    def is_plain(self) -> bool:
        """Whether it is neither a pointer, an array nor a function."""
        return (
            self.declarator["declarator"] if self.value else self.declarator
        ).kind == "identifier"

    @property
    def is_alone(self) -> bool:
        return sum(child.role == "declarator" for child in self.declarator.up.children) == 1


def usual_indent(text: str) -> str:
    """The indentation that most often follows a brace at the end of an unindented line."""
    found = Counter(re.findall(r"^(?:\S.*)?\{\r?\n(\t| +)\S", text, re.MULTILINE))
    return str(found.most_common(1)[0][0]) if found else "    "


class Source:
    def __init__(self, text: str) -> None:
        self.text = text
        self.indent = usual_indent(text)
        file = Preprocessed(text)
        self.branch = file.branch
        self.comments, self.directives = Spans(file.comments), Spans(file.directives)
        self.items = read_items(file)
        self.macros = Spans([item for item in self.items if item.kind == "macro"])
        self._others = Spans([item for item in self.items if item.kind != "macro"])
        tokens = file.code + [token for macro in self.macros.all for token in macro.tokens]
        tokens = [token for token in tokens if self.branch(token.start).live]
        # The live code and the bodies of live macros.
        self.tokens = Spans(sorted(tokens, key=lambda token: token.start))
        self._mentions: dict[str, list[Token]] = defaultdict(list)
        for token in self.tokens.all:
            if token.kind == "name":
                self._mentions[token.text].append(token)
        self._leaves: dict[int, Node] = {}
        self.definitions: dict[str, list[Item]] = {}
        self.globals: dict[str, list[Global]] = {}
        self._local_names: dict[Item, set[str]] = {}
        for item in self.items:
            self._index(item)

    def _index(self, item: Item) -> None:
        self._leaves.update((node.start, node) for node in item.root.walk() if not node.children)
        if item.name:
            self.definitions.setdefault(item.name, []).append(item)
        elif item.node.kind == "declaration":
            kind = self.of(item.node["type"].get("name") or item.node["type"])
            for child in item.node.children:
                if child.role == "declarator":
                    name = self.of(child.declared())
                    self.globals.setdefault(name, []).append(Global(name, kind, item, child))

    def of(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def names(self) -> Iterable[str]:
        return self._mentions.keys()

    def mentions(self, *names: str) -> list[Token]:
        return [token for name in names for token in self._mentions.get(name, [])]

    def node(self, token: Token) -> Node:
        """The token's node, or one of the kind "absent" if the parser did not see it."""
        absent = Node("absent", token.start, token.end, None, True, None)
        return self._leaves.get(token.start, absent)

    def item(self, position: int) -> Item | None:
        return self.macros.around(position) or self._others.around(position)

    def condition(self, span: Span) -> tuple[str, ...]:
        return self.branch(span.start).condition

    def previous(self, span: Span) -> str:
        token = self.tokens.before(span.start)
        return token.text if token else ""

    def next(self, span: Span) -> str:
        token = self.tokens.after(span.end)
        return token.text if token else ""

    def words(self, span: Span) -> list[str]:
        return [token.text for token in self.tokens.between(span.start, span.end)]

    def is_null(self, node: Node) -> bool:
        words = self.words(node.bare())
        # The parser takes `(getter)(0)` for a call.
        return words in (["0"], ["NULL"], ["0L"]) or words[2:] == [")", "(", "0", ")"]

    def function(self, name: str) -> Item | None:
        """The function of that name, if the file defines it exactly once."""
        found = self.definitions.get(name, [])
        return found[0] if len(found) == 1 and found[0].kind == "function" else None

    def variable(self, name: str) -> Global | None:
        """The variable of that name, if the file initializes it exactly once."""
        found = [variable for variable in self.globals.get(name, []) if variable.value]
        return found[0] if len(found) == 1 else None

    def calls(self, *names: str) -> list[Node]:
        nodes = [self.node(token) for token in self.mentions(*names)]
        return [node.up for node in nodes if node.role == "function"]

    def callee(self, call: Node) -> str:
        return self.of(call["function"]) if call.kind == "call_expression" else ""

    def call_around(self, argument: Node) -> Node | None:
        """The call to which this expression is passed."""
        arguments = argument.dressed().up
        return arguments.up if arguments.kind == "argument_list" else None

    def target(self, node: Node) -> str:
        """The name in `name` or `&name`, under any casts. Other expressions give ""."""
        node = node.bare()
        if node.is_address():
            node = node["argument"].bare()
        elif node.kind == "binary_expression" and node["operator"].kind == "&":
            # Without the headers, `(destructor)&name` reads as a bitwise operation.
            node = node["right"]
        elif (
            node.kind == "call_expression" and self.of(node)[0] == "(" and len(node.arguments) == 1
        ):
            # And `(destructor)(name)` reads as a call.
            node = node.arguments[0]
        return self.of(node) if node.kind == "identifier" else ""

    def local_names(self, function: Item) -> set[str]:
        if function not in self._local_names:
            names = [node.declared() for node in function.node.walk() if node.role == "declarator"]
            self._local_names[function] = {self.of(n) for n in names if n.kind == "identifier"}
        return self._local_names[function]

    def declared_at(self, name: str) -> int | None:
        """Where the file first declares a global, a function or a macro of that name."""
        items = self.definitions.get(name, [])[:1] + [
            g.item for g in self.globals.get(name, [])[:1]
        ]
        return min((item.start for item in items), default=None)

    def expanded(self, span: Span) -> list[str]:
        """The words of `span`, followed by those of each macro of this file that it uses."""
        words, seen = self.words(span), set()
        for word in words:
            if word not in seen:
                seen.add(word)
                for item in self.definitions.get(word, []):
                    words += [token.text for token in item.tokens if item.kind == "macro"]
        return words

"""Cuts a file into its top-level items and parses each alone, so that a fault stays in its item."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Iterator

from slotshim.upgrade.errors import FileError
from slotshim.upgrade.parsing.preprocessor import Directive, Preprocessed
from slotshim.upgrade.parsing.syntax import Node, parse
from slotshim.upgrade.parsing.tokens import DEPTH, Token, line_at

# CPython's macros that bring their own punctuation, and what the parser reads in their place.
DISGUISES = {
    "PyObject_HEAD": "PyObject ob_;",
    "PyObject_VAR_HEAD": "PyVarObject ob_;",
    "PyException_HEAD": "PyException ob_;",
    "Py_BEGIN_ALLOW_THREADS": ";",
    "Py_END_ALLOW_THREADS": ";",
    "Py_TRASHCAN_END": ";",
}
# The same for macros with arguments, which are followed by this mark.
CLOSING_MARKS = {
    "PyObject_HEAD_INIT": ",",
    "PyVarObject_HEAD_INIT": ",",
    "Py_TRASHCAN_BEGIN": ";",
    "Py_TRASHCAN_SAFE_BEGIN": ";",
    "Py_TRASHCAN_SAFE_END": ";",
}
PAIRS = ("()", "[]", "{}")


@dataclass(eq=False)
class Item:
    """A "function", a "macro" or any other "declaration". A macro's tokens are its body's."""

    kind: str
    start: int
    end: int
    tokens: list[Token]
    root: Node
    name: str = ""

    @property
    def node(self) -> Node:
        return self.root.children[-1] if self.root.children else self.root

    @cached_property
    def words(self) -> set[str]:
        return {token.text for token in self.tokens}

    @property
    def is_static(self) -> bool:
        return any(token.text == "static" for token in self.tokens[:2])

    @property
    def parameters(self) -> list[Node]:
        return self.node["declarator"].declared().up["parameters"].children


def parse_tokens(tokens: list[Token], ending: str = "") -> Node:
    """Parses the tokens at their own positions, with blanks for whatever lies between them."""
    pieces, position, depth = [], tokens[0].start, 0
    marks: dict[int, str] = {}
    for token in tokens:
        text = DISGUISES.get(token.text, token.text)
        depth += DEPTH.get(text, 0)
        if token.kind == "literal" and text[0] == '"':
            text = '"' + " " * (len(text) - 2) + '"'
        elif text in CLOSING_MARKS:
            marks[depth], text = CLOSING_MARKS[text], "0"
        elif depth in marks:
            text = marks.pop(depth)
        elif marks:
            text = ""
        pieces += [" " * (token.start - position), text.ljust(len(token.text))]
        position = token.end
    return parse("".join(pieces) + ending, tokens[0].start)


def split(file: Preprocessed) -> Iterator[tuple[str, list[Token]]]:
    """The kind and the tokens of each item of code."""
    tokens: list[Token] = []
    opened: list[Token] = []
    kind, has_value = "declaration", False
    for token in file.code:
        if not file.branch(token.start).shown:
            continue
        follows_call = not opened and bool(tokens) and tokens[-1].text == ")"
        if follows_call and token.text in ("static", "typedef", "PyMODINIT_FUNC", "PyTypeObject"):
            # A macro was called without a semicolon.
            yield kind, tokens
            tokens = []
        elif follows_call and token.text == "{" and not has_value:
            kind = "function"
        tokens.append(token)
        has_value |= not opened and token.text == "="
        if DEPTH.get(token.text) == 1:
            opened.append(token)
        elif token.text in DEPTH and (not opened or opened.pop().text + token.text not in PAIRS):
            line = line_at(file.text, token.start)
            raise FileError(f"cannot parse it: this {token.text} closes nothing", line)
        if not opened and token.text == ("}" if kind == "function" else ";"):
            yield kind, tokens
            tokens, kind, has_value = [], "declaration", False
    if opened:
        line = line_at(file.text, opened[-1].start)
        raise FileError(f"cannot parse it: this {opened[-1].text} is not closed", line)
    if tokens:
        yield kind, tokens


def read_macro(directive: Directive) -> Item:
    name, *body = directive.tokens
    if body and body[0].text == "(" and body[0].start == name.end:
        body = body[next((i + 1 for i, token in enumerate(body) if token.text == ")"), 0) :]
    root = parse_tokens(body, ";") if body else parse("", directive.end)
    return Item("macro", directive.start, directive.end, body, root, name.text)


def read_items(file: Preprocessed) -> list[Item]:
    items = []
    for kind, tokens in split(file):
        item = Item(kind, tokens[0].start, tokens[-1].end, tokens, parse_tokens(tokens))
        if item.node.kind == "function_definition":
            name = item.node["declarator"].declared()
            item.name = file.text[name.start : name.end]
        items.append(item)
    if items and all(item.root.faulty for item in items):
        raise FileError("cannot parse it: none of it is C", line_at(file.text, items[0].start))
    for directive in file.directives:
        if directive.word == "define" and directive.tokens and file.branch(directive.start).live:
            items.append(read_macro(directive))
    return sorted(items, key=lambda item: item.start)

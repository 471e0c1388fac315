"""A C or C++ file as tokens and brackets, in every `#if` branch and every macro's body."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from heapq import merge
from typing import Iterable

from slotshim.upgrade.parsing.preprocessor import OPENERS, Branch, Directive, Group, Preprocessed
from slotshim.upgrade.parsing.tokens import DEPTH, Token

# The word between the code and each macro's body. It is also the parent of the outermost tokens.
EDGE = ""
# A parenthesis after one of these starts no call.
CONTROLS = ("if", "while", "for", "switch")
KEYWORDS = (*CONTROLS, "return", "else", "do", "case", "sizeof", "throw")
CLASS_TYPES = {"PyTypeObject", "SlotShim_StaticType"}
BREAK = re.compile(r"\n\s*[\n#]")


def split_macro(directive: Directive) -> tuple[list[Token], list[Token]]:
    """The list of a macro's parameters, and its body."""
    name, *rest = directive.tokens
    words = [token.text for token in rest]
    has_parameters = words[:1] == ["("] and rest[0].start == name.end and ")" in words
    end = words.index(")") + 1 if has_parameters else 0
    return rest[:end], rest[end:]


class Outline:
    """The tokens are numbered from 1: first the code, then the body of each macro."""

    def __init__(self, text: str) -> None:
        self.text, self.lines = text, Preprocessed(text)
        self.directives = self.lines.directives
        self.tokens: list[Token] = []
        self.words: list[str] = []
        # For each token, the bracket that is open around it, or 0. A closer has its own opener.
        self.parents = array("i")
        self.closers: dict[int, int] = {}
        self.macros: dict[str, list[Directive]] = defaultdict(list)
        self.places: dict[str, list[int]] = defaultdict(list)
        self._read(merge(self.lines.code, self.directives, key=lambda item: item.start))
        # For each token but the last, the macro whose body it is in.
        self._owners: list[Directive | None] = [None] * len(self.words)
        for directive in self.directives:
            if directive.word == "define" and directive.tokens:
                self.macros[directive.tokens[0].text].append(directive)
                self._read(split_macro(directive)[1])
                self._owners += [directive] * (len(self.words) - len(self._owners))
        self._read(())

    def _read(self, items: Iterable[Token | Directive]) -> None:
        self._add(Token("edge", EDGE, 0, 0), 0)
        # Each branch starts with the brackets of its `#if`. The first live one counts afterwards.
        at_start: dict[Group | None, int] = {}
        at_end: dict[Group, int] = {}
        parent = 0
        for item in items:
            if isinstance(item, Token):
                index, step = len(self.words), DEPTH.get(item.text, 0)
                self._add(item, parent)
                if step > 0:
                    parent = index
                elif step < 0 and parent:
                    self.closers[parent], parent = index, self.parents[parent]
            elif item.word in OPENERS:
                at_start[item.group] = parent
            elif item.group:
                if self.lines.branch(item.start).live:
                    at_end.setdefault(item.group, parent)
                parent = at_start[item.group]
                if item.word == "endif":
                    parent = at_end.get(item.group, parent)

    def _add(self, token: Token, parent: int) -> None:
        if token.kind == "name":
            self.places[token.text].append(len(self.words))
        self.tokens.append(token)
        self.words.append(token.text)
        self.parents.append(parent)

    def find(self, *names: str) -> list[int]:
        return sorted(index for name in names for index in self.places.get(name, ()))

    def is_name(self, index: int) -> bool:
        return self.tokens[index].kind == "name" and self.words[index] not in KEYWORDS

    def is_member(self, index: int) -> bool:
        return self.words[index - 1] in ("->", ".")

    def reads(self, index: int, words: str) -> bool:
        """Whether the tokens from `index` on are these words."""
        return self.words[index : index + words.count(" ") + 1] == words.split()

    def is_live(self, index: int) -> bool:
        return self.lines.branch(self.tokens[index].start).live

    def macro_at(self, index: int) -> Directive | None:
        return self._owners[index] if index < len(self._owners) else None

    def branches(self, position: int) -> list[Branch]:
        """The `#if` branches around a place, innermost first. An include guard is none."""
        found, branch = [], self.lines.branch(position)
        while branch.group:
            if branch.group.directives[0] is not self.directives[0] or not self._has_guard():
                found.append(branch)
            branch = branch.group.outer
        return found

    def tests(self, position: int) -> str:
        """The words of every condition that has a say in whether a place is compiled."""
        groups = [branch.group for branch in self.branches(position) if branch.group]
        lines = [it for group in groups for it in group.directives if it.start < position]
        return " ".join(token.text for line in lines for token in line.tokens)

    def _has_guard(self) -> bool:
        test, definition = self.directives[:2]
        name = re.sub(r"^!defined\(?|\)$", "", test.argument)
        is_whole = self.directives[-1].group is test.group
        return (
            is_whole and definition.word == "define" and definition.argument in (name, f"{name}1")
        )

    def follows(self, position: int, earlier: int) -> bool:
        """Whether every build that compiles `position` has compiled `earlier` before it."""
        return earlier < position and {*self.branches(earlier)} <= {*self.branches(position)}

    def statement_start(self, index: int) -> int:
        """The first token after the previous statement, within the same brackets."""
        while self.words[index - 1] not in (EDGE, ";", "}") and index - 1 != self.parents[index]:
            index = self.parents[index - 1] if self.words[index - 1] in (")", "]") else index - 1
            if not index:
                return 1
        return index

    def statement_head(self, index: int) -> range:
        """The statement around a token, up to the token or the outermost bracket that holds it."""
        while self.words[self.parents[index]] in ("(", "[") or self.scope(index) == "initializer":
            index = self.parents[index]
        return range(self.statement_start(index), index)

    def declaration_start(self, index: int) -> int:
        """Like `statement_start`, but an empty line or a directive ends the search too."""
        start, tokens = self.statement_start(index), self.tokens
        while index > start and not BREAK.search(
            self.text, tokens[index - 1].end, tokens[index].start
        ):
            index -= 1
        return index

    def next_outside(self, index: int, *words: str) -> int:
        """The next of these words outside further brackets, or else a bracket with no partner."""
        while self.words[index] not in (*words, EDGE):
            if self.words[index] in DEPTH and index not in self.closers:
                break
            index = self.closers.get(index, index) + 1
        return index

    def scope(self, index: int) -> str:
        """What the innermost bracket holds: "file", "struct", "initializer" or "code"."""
        brace = self.parents[index]
        if self.words[brace] != "{":
            return "code" if brace else "file"
        while self.words[brace - 1] in (",", "{") and self.words[self.parents[brace]] == "{":
            brace = self.parents[brace]
        head = self.words[self.statement_start(brace) : brace]
        if head[-1:] == ["="] or (CLASS_TYPES.intersection(head) and not {"(", "<"} & {*head}):
            return "initializer"
        if "namespace" in head or head[-2:] in (["extern", '"C"'], ["extern", '"C++"']):
            return "file"
        is_struct = {"struct", "class", "union"} & {*head} and head[-1] not in (")", "const")
        return "struct" if is_struct else "code"

    def operand_start(self, last: int) -> int | None:
        """Where the postfix expression starts that ends with the token `last`."""
        words, index = self.words, last
        while True:
            if words[index] in (")", "]") and self.parents[index]:
                opener = self.parents[index]
                callee = opener - 1 if words[index] == "]" else self._callee(opener)
                if not callee:
                    return opener
                index = callee
            elif not self.is_name(index):
                return None
            elif words[index - 1] in ("->", ".", "##"):
                index -= 2
            elif self.reads(index - 2, ": :"):
                if not self.is_name(index - 3):
                    return index - 2
                index -= 3
            else:
                return index

    def _callee(self, opener: int) -> int | None:
        """The last token of what a parenthesis calls, without any template arguments."""
        words, index = self.words, opener - 1
        if words[index] == ">":
            depth = 0
            while self.is_name(index) or words[index] in ("<", ">", "*", "&", ":", ","):
                depth += {">": 1, "<": -1}.get(words[index], 0)
                index -= 1
                if not depth:
                    return index
            return None
        if words[index] == ")":
            before = self.parents[index]
            inner = range(before + 1, index)
            is_type = self.is_name(before + 1) and all(
                self.is_name(at) or words[at] in ("*", ":") for at in inner
            )
            is_cast = is_type and not self.is_name(before - 1)
            return None if is_cast or words[before - 1] in CONTROLS else index
        is_statement = words[index].endswith("_THREADS")
        return index if words[index] == "]" or (self.is_name(index) and not is_statement) else None

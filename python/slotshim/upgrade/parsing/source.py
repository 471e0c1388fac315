"""The functions, globals and expressions of a C file, in the branches that a build may compile."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Iterable

from slotshim.upgrade.parsing.outline import CONTROLS, EDGE, Outline
from slotshim.upgrade.parsing.preprocessor import Directive
from slotshim.upgrade.parsing.tokens import DEPTH, Token


@dataclass(frozen=True)
class Function:
    name: str
    start: int
    parameters: tuple[str, ...]
    # The braces, and all between them.
    body: range
    # The names that it may declare or assign to.
    variables: frozenset[str]


@dataclass(frozen=True)
class Global:
    """A declaration at the top level, up to its semicolon."""

    name: str
    span: range
    # The words ahead of the name.
    head: tuple[str, ...]
    # The brace of an initializer that ends the declaration, or 0.
    brace: int

    @property
    def is_plain(self) -> bool:
        """Whether one type's name is all that is ahead of the name, but for keywords."""
        return sum(word not in ("static", "const", "struct") for word in self.head) == 1


class Source(Outline):
    """A span is a range of token numbers."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.code = range(1, self.words.index(EDGE, 1))
        self._check_brackets()
        self._asides: list[Token | Directive] = [*self.lines.comments, *self.directives]
        self._asides.sort(key=lambda aside: aside.start)
        self._aside_starts = [aside.start for aside in self._asides]

    def _read(self, items: Iterable[Token | Directive]) -> None:
        branch = self.lines.branch
        super()._read(it for it in items if isinstance(it, Directive) or branch(it.start).live)

    def _check_brackets(self) -> None:
        words, tokens, parents, opener = self.words, self.tokens, self.parents, 0
        for index in self.code:
            step = DEPTH.get(words[index], 0)
            if step < 0 and words[parents[index]] + words[index] not in ("()", "[]", "{}"):
                raise self.lines.error(
                    f"this {words[index]} has no opening bracket", tokens[index].start
                )
            opener = (parents[parents[index]], parents[index], index)[step + 1]
        # A C compiler never sees an `extern "C" {`, so some headers forget to close it.
        if opener and words[opener - 1] != '"C"':
            raise self.lines.error(f"this {words[opener]} is not closed", tokens[opener].start)
        if self.code and not self.directives and {";", "{", "("}.isdisjoint(words):
            raise self.lines.error("it does not look like C source", tokens[1].start)

    def words_of(self, span: range) -> list[str]:
        return self.words[span.start : span.stop]

    def extent(self, span: range) -> tuple[int, int]:
        return self.tokens[span.start].start, self.tokens[span.stop - 1].end

    def asides(self, start: int, end: int) -> list[Token | Directive]:
        """The comments and directives that start between two positions in the text."""
        starts = self._aside_starts
        return self._asides[bisect_left(starts, start) : bisect_left(starts, end)]

    def text_of(self, span: range) -> str:
        """The expression as it is written, less any dead branches."""
        tokens = self.tokens[span.start : span.stop]
        gaps = [self.text[left.end : right.start] for left, right in zip(tokens, tokens[1:])]
        return "".join(
            (" " if "#" in gap else gap) + it.text for gap, it in zip(["", *gaps], tokens)
        )

    def condition(self, index: int) -> tuple[str, ...]:
        return self.lines.branch(self.tokens[index].start).condition

    def is_outermost(self, index: int) -> bool:
        parent = self.parents[index]
        return index in self.code and (not parent or self.words[parent - 1] == '"C"')

    def item_start(self, index: int) -> int:
        """The first token of a declaration, past any macro that was called without a semicolon."""
        head = range(self.statement_start(index), index)
        return next(
            (at for at in head if self.words[at] in ("static", "PyMODINIT_FUNC")), head.start
        )

    @cached_property
    def macro_bodies(self) -> dict[str, list[range]]:
        found = defaultdict(list)
        for macro, group in groupby(range(self.code.stop, len(self.words)), self.macro_at):
            if macro and self.lines.branch(macro.start).live:
                edge, *body = group
                found[macro.tokens[0].text].append(range(edge + 1, edge + 1 + len(body)))
        return dict(found)

    @cached_property
    def declarations(self) -> dict[str, list[int]]:
        """Where each global, function and type is named by its declarations."""
        found, words = defaultdict(list), self.words
        for index in self.code:
            has_type = self.is_name(index - 1) or words[index - 1] in ("*", ",", "}", ")")
            is_named = has_type and self.is_name(index) and words[index + 1] in ";=[,("
            if is_named and self.is_outermost(index):
                found[words[index]].append(index)
        return dict(found)

    @cached_property
    def functions(self) -> dict[int, Function]:
        """Each function, by its opening brace. One in K&R's style has no name."""
        found, words = {}, self.words
        for brace in self.code:
            if words[brace] == "{" and words[brace - 1] in (")", ";") and self.is_outermost(brace):
                body = range(brace, self.closers.get(brace, brace) + 1)
                name = self.parents[brace - 1] - 1 if words[brace - 1] == ")" else 0
                parameters = [words[part[-1]] for part in self.parts(name + 1)] if name else []
                start = self.item_start(name or brace)
                variables = frozenset(
                    words[at]
                    for at in range(name + 1 if name else brace, body.stop)
                    if words[at + 1] == "=" or words[at - 1] == "*" or self.is_name(at - 1)
                )
                found[brace] = Function(words[name], start, tuple(parameters), body, variables)
        return found

    def function_at(self, index: int) -> Function | None:
        while index and index not in self.functions:
            index = self.parents[index]
        return self.functions.get(index)

    def function(self, name: str) -> Function | None:
        """The function of that name, if the file defines it exactly once."""
        braces = [self.closers.get(at + 1, 0) + 1 for at in self.declarations.get(name, [])]
        found = [self.functions[brace] for brace in braces if brace in self.functions]
        return found[0] if len(found) == 1 and name not in self.macro_bodies else None

    def globals(self, name: str) -> list[Global]:
        found = []
        for index in self.declarations.get(name, []):
            start, end = self.item_start(index), self.next_outside(index, ";", "{")
            is_whole = self.words[end - 1] == "=" and self.reads(self.closers.get(end, 0), "} ;")
            span = range(start, (self.closers[end] + 1 if is_whole else end) + 1)
            found.append(Global(name, span, tuple(self.words[start:index]), end * is_whole))
        return found

    def variable(self, name: str) -> Global | None:
        """The variable of that name, if the file gives it exactly one initializer in braces."""
        found = [variable for variable in self.globals(name) if variable.brace]
        return found[0] if len(found) == 1 else None

    def is_static(self, name: str) -> bool:
        return any("static" in declaration.head for declaration in self.globals(name))

    def parts(self, opener: int) -> list[range]:
        """The arguments or values that commas separate."""
        found, index = [], opener
        while index < self.closers.get(opener, 0):
            found.append(range(index + 1, self.next_outside(index + 1, ",")))
            index = found[-1].stop
        return [part for part in found if part]

    def bare(self, span: range) -> range:
        """The expression inside any casts and parentheses."""
        while span and self.words[span.start] == "(" and self.closers.get(span.start) in span:
            rest = range(self.closers[span.start] + 1, span.stop)
            inner = range(span.start + 1, rest.start - 1)
            is_type = all(self.is_name(at) or self.words[at] in "*(,)" for at in inner)
            is_operand = self.tokens[rest.start].kind != "mark" or self.words[rest.start] in "&("
            if rest and not (is_type and is_operand):
                break
            span = rest or inner
        return span

    def target(self, span: range) -> str:
        """The name in `name` or `&name`, under any casts. Other expressions give ""."""
        span = self.bare(span)
        span = self.bare(span[1:]) if self.words[span.start] == "&" else span
        return self.words[span.start] if len(span) == 1 and self.is_name(span.start) else ""

    def is_null(self, span: range) -> bool:
        return self.words_of(self.bare(span)) in (["0"], ["NULL"], ["0L"])

    def caller(self, index: int) -> int:
        """The name of the function among whose arguments the token is, or 0."""
        opener = self.parents[index]
        while self.words[opener] == "(" and not self.is_name(opener - 1):
            opener = self.parents[opener]
        return opener - 1 if self.words[opener] == "(" else 0

    def is_unconditional(self, index: int) -> bool:
        """Whether the function or macro always gets here, unless it leaves early."""
        outer, words = index, self.words
        while words[self.parents[outer]] == "(":
            outer = self.parents[outer]
        start, block = self.statement_start(outer), self.parents[outer]
        is_governed = any(words[at] in CONTROLS for at in range(start, outer - 1))
        is_optional = is_governed or bool({"else", "?", "&&"} & {*words[start:index]})
        is_in_macro = not block or words[block - 2 : block] == [EDGE, "do"]
        return not is_optional and (is_in_macro or block in self.functions)

    def expanded(self, span: range) -> list[str]:
        """The words of `span`, followed by those of each macro of this file that it uses."""
        words, seen = self.words_of(span), set()
        for word in words:
            if word not in seen:
                seen.add(word)
                words += [self.words[at] for it in self.macro_bodies.get(word, []) for at in it]
        return words

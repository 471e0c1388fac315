"""Sorts a file's tokens into code, comments and directives, and follows its `#if` branches.

A branch that no CPython from 3.8 compiles is dead. Every other branch is live. A group is settled
if one known branch, or none, is always taken.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field

from slotshim.upgrade.errors import FileError
from slotshim.upgrade.parsing import conditions
from slotshim.upgrade.parsing.tokens import Token, line_at, tokenize

OPENERS = ("if", "ifdef", "ifndef")
ALTERNATIVES = ("elif", "elifdef", "elifndef", "else")
MOST_LEVELS = 100


@dataclass(eq=False)
class Directive:
    word: str
    # The tokens after the word.
    tokens: list[Token]
    start: int
    end: int
    group: Group | None = None

    @property
    def argument(self) -> str:
        return "".join(token.text for token in self.tokens)


@dataclass(eq=False)
class Group:
    """From an `#if` to its `#endif`."""

    outer: Branch
    directives: list[Directive] = field(default_factory=list)
    live_branches: int = 0
    settled: bool = True
    # Whether some branch is sure to be taken.
    complete: bool = False


@dataclass(eq=False)
class Branch:
    group: Group | None
    live: bool
    # The tests that lead here and are not settled. Equal conditions are compiled together.
    condition: tuple[str, ...]


class Preprocessed:
    def __init__(self, text: str) -> None:
        self.text = text
        self.code: list[Token] = []
        self.comments: list[Token] = []
        self.directives: list[Directive] = []
        self._macros = dict(conditions.PREDEFINED)
        self._starts, self._branches = [0], [Branch(None, True, ())]
        line: list[Token] = []
        for token in tokenize(text):
            if token.kind == "comment":
                self.comments.append(token)
            elif token.kind != "newline":
                line.append(token)
            elif line:
                self._read_line(line, token.start)
                line = []
        group = self._branches[-1].group
        if group:
            raise self.error("this #if has no #endif", group.directives[0].start)

    def branch(self, position: int) -> Branch:
        return self._branches[bisect_right(self._starts, position) - 1]

    def error(self, problem: str, position: int) -> FileError:
        return FileError(f"cannot parse it: {problem}", line_at(self.text, position))

    def _read_line(self, line: list[Token], end: int) -> None:
        branch = self._branches[-1]
        if line[0].text != "#":
            self.code += line
            return
        directive = Directive(line[1].text if line[1:] else "", line[2:], line[0].start, end)
        self.directives.append(directive)
        if directive.word in OPENERS:
            self._enter(Group(branch), directive)
        elif directive.word in (*ALTERNATIVES, "endif"):
            if branch.group is None:
                raise self.error(f"this #{directive.word} has no #if", directive.start)
            self._enter(branch.group, directive)
        elif directive.word in ("define", "undef") and directive.tokens and branch.live:
            name, *value = (token.text for token in directive.tokens)
            self._macros.pop(name, None)
            if directive.word == "define" and not branch.condition:
                self._macros[name] = conditions.number("".join(value))

    def _holds(self, directive: Directive) -> bool | None:
        test = " ".join(token.text for token in directive.tokens)
        if directive.word.endswith("def"):
            test = f"{'!' * directive.word.endswith('ndef')}defined({test})"
        return directive.word == "else" or conditions.holds(test, self._macros)

    def _enter(self, group: Group, directive: Directive) -> None:
        directive.group = group
        group.directives.append(directive)
        branch = outer = group.outer
        if directive.word != "endif":
            holds = outer.live and not group.complete and self._holds(directive)
            live = holds is not False
            group.live_branches += live
            group.settled &= holds is not None
            group.complete |= holds is True
            condition = outer.condition
            if not group.settled:
                # From the third on, a branch is told apart by its place.
                tests = [f"#{it.word} {it.argument}" for it in group.directives[:2]]
                tests += [str(directive.start)] * (len(group.directives) > 2)
                condition += (" ".join(tests),)
            if len(condition) > MOST_LEVELS:
                raise self.error("this #if is nested too deeply", directive.start)
            branch = Branch(group, live, condition)
        self._starts.append(directive.end)
        self._branches.append(branch)

"""Reads a struct's initializer, positional or designated, and writes it again as slots."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Callable, Sequence

from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.preprocessor import OPENERS, Directive, Group
from slotshim.upgrade.parsing.source import Global, Source

# A comment that only names a field. The slot's ID takes over its job.
LABEL = re.compile(
    r"(/\*|//)\s*(?:(?:was_)?(?:tp|nb|sq|mp|am|bf|ob|m)_\w+[ /]*)+(\(\w+\))?\s*(\*/)?", re.ASCII
)


@dataclass(frozen=True)
class Entry:
    field: str
    value: range


def is_open(source: Source, directive: Directive) -> bool:
    """Whether the directive does something, and not the same in every build."""
    if directive.group:
        return directive.group.outer.live and not directive.group.settled
    return source.lines.branch(directive.start).live


class Position:
    """Counts positional values through `#if` branches. It is None once the branches disagree."""

    def __init__(self, source: Source, index: int) -> None:
        self.source = source
        self.index: int | None = index
        self.groups: dict[Group, list[int | None]] = {}

    def directives(self, first: int, last: int) -> list[Directive]:
        asides = self.source.asides(*self.source.extent(range(first, last + 1)))
        return [it for it in asides if isinstance(it, Directive) and is_open(self.source, it)]

    def move(self, first: int, last: int) -> None:
        """Crosses the directives between two tokens."""
        for directive in self.directives(first, last):
            group = directive.group
            if group and directive.word in OPENERS:
                self.groups[group] = [self.index]
            elif group and group in self.groups:
                start, *ends = counts = self.groups[group]
                if self.source.lines.branch(directive.start).live:
                    counts.append(self.index)
                    ends.append(self.index)
                outcomes = {*ends} if group.complete else {start, *ends}
                agreed = outcomes.pop() if len(outcomes) == 1 else None
                self.index = agreed if directive.word == "endif" else start
            else:
                why = f"an #{directive.word} is inside its initializer"
                raise Refusal(last, why, "move it out of the definition")


def hides_fields(source: Source, value: range) -> bool:
    """Whether a macro brings its own comma: one of this file, or one ahead of another value."""
    words = source.words
    for name in source.expanded(value[:1]):
        for body in source.macro_bodies.get(name, []):
            if source.next_outside(body.start, ",", "=") < body.stop:
                return True
    value = source.bare(value)
    is_call = words[value.start + 1] == "("
    after = source.closers.get(value.start + 1, 0) + 1 if is_call else value.start + 1
    if after not in value or '"' in (words[value.start][0], words[after][0]):
        return source.next_outside(value.start, "=") in value
    kinds = source.tokens[value.start].kind, source.tokens[after].kind
    return words[after] == "." or "mark" not in kinds


def read(source: Source, variable: Global, fields: Sequence[str], start: int) -> list[Entry]:
    """The entries that are not zero, from the token `start` on."""
    entries, position, done = [], Position(source, 0), variable.span.start
    for part in source.parts(variable.brace):
        value = range(max(part.start, start), part.stop)
        if not value:
            continue
        position.move(done, value.start)
        done = value[-1]
        if position.directives(value.start, done):
            why = "a preprocessor directive is inside a field's value"
            raise Refusal(value.start, why, "move the value into a macro above the definition")
        dot, name, sign = source.words[value.start : value.start + 3]
        if dot == "." and sign == "=":
            # What follows a designated value without one is most likely a macro for more fields.
            value, position.index = value[3:], None
        elif position.index is not None and position.index < len(fields):
            name, position.index = fields[position.index], position.index + 1
        else:
            name = ""
        if not value or hides_fields(source, value):
            raise Refusal(done, "a macro here expands to several fields", "expand it by hand")
        if not source.is_null(value):
            if name not in fields:
                why = "cannot tell which field this value is for"
                raise Refusal(value.start, why, "name the field, as in `.tp_repr = ...`")
            entries.append(Entry(name, value))
    position.move(done, variable.span[-1])
    return entries


def render(
    source: Source,
    span: range,
    entries: Sequence[Entry],
    slot: Callable[[Entry], str],
    indent: str,
) -> list[str]:
    """A line for each entry that has a slot, among the comments and `#if` lines of `span`."""
    slots = {entry.value: slot(entry) for entry in entries if entry.value.start in span}
    lines = [(*source.extent(value), f"{indent}{text},") for value, text in slots.items() if text]
    for aside in source.asides(*source.extent(span)):
        text = source.text[aside.start : aside.end]
        if isinstance(aside, Directive):
            lines.append((aside.start, aside.end, text * is_open(source, aside)))
        elif not LABEL.fullmatch(text) and source.lines.branch(aside.start).live:
            lines.append((aside.start, aside.end, indent + text))
    output: list[str] = []
    done = 0
    for start, end, text in sorted(lines):
        if start < done:
            # This is inside a value or a directive, which has it already.
            continue
        if output and text.lstrip().startswith("/") and "\n" not in source.text[done:start]:
            output[-1] += " " + text.lstrip()
        elif text:
            output.append(text)
        done = end
    return output

"""Reads a struct's initializer, positional or designated, and writes it again as slots."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Callable, Sequence

from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.preprocessor import OPENERS, Directive, Group
from slotshim.upgrade.parsing.source import Global, Source, Span
from slotshim.upgrade.parsing.syntax import Node

# A comment that only names a field. The slot's ID takes over its job.
LABEL = re.compile(
    r"(/\*|//)\s*(?:(?:was_)?(?:tp|nb|sq|mp|am|bf|ob|m)_\w+[ /]*)+(\(\w+\))?\s*(\*/)?", re.ASCII
)


@dataclass(eq=False)
class Entry:
    field: str
    value: Node
    start: int
    end: int


def open_directives(source: Source, span: Span) -> list[Directive]:
    """The directives in `span`, but for those whose outcome is the same in every build."""
    inside = source.directives.between(span.start, span.end)
    live = [d for d in inside if (d.group.outer if d.group else source.branch(d.start)).live]
    return [d for d in live if not (d.group and d.group.settled)]


def value_text(source: Source, node: Node) -> str:
    """The expression as it is written, less any dead branches."""
    if source.directives.between(node.start, node.end):
        return " ".join(source.words(node))
    return source.of(node)


class Position:
    """Counts positional values through `#if` branches. It is None once the branches disagree."""

    def __init__(self) -> None:
        self.index: int | None = 0
        self.groups: dict[Group, list[int | None]] = {}

    def cross(self, source: Source, directive: Directive, group: Group) -> None:
        if directive.word in OPENERS:
            self.groups[group] = [self.index]
            return
        start, *ends = counts = self.groups[group]
        if source.branch(directive.start).live:
            counts.append(self.index)
            ends.append(self.index)
        outcomes = {*ends} if group.complete else {start, *ends}
        if directive.word != "endif":
            self.index = start
        else:
            self.index = outcomes.pop() if len(outcomes) == 1 else None


def hides_fields(source: Source, value: Node) -> bool:
    """Before a designator, such a macro makes the parser see an assignment."""
    macros = source.definitions.get("".join(source.words(value)[:1]), [])
    bodies = [macro.root for macro in macros if macro.kind == "macro"]
    nodes = [node for body in bodies for statement in body.children for node in statement.children]
    is_list = any(body.faulty for body in bodies) or any(
        n.kind == "comma_expression" for n in nodes
    )
    return is_list or value.kind == "assignment_expression"


def read(source: Source, variable: Global, fields: Sequence[str]) -> list[Entry]:
    """The entries that are not zero."""
    values = variable.declarator["value"]
    if values.kind != "initializer_list" or variable.item.root.faulty or not variable.is_alone:
        why = f"the definition of {variable.name} cannot be read"
        raise Refusal(variable.item.start, why, "write it as one plain initializer, without macros")
    entries, position = [], Position()
    parts: list[Node | Directive] = [*values.children, *open_directives(source, values)]
    end = 0
    for part in sorted(parts, key=lambda part: part.start):
        if isinstance(part, Directive):
            group = part.group
            if not group or part.start < end or group.directives[0].start < values.start:
                why = "a directive lies inside a value"
                raise Refusal(part.start, why, "move the value into a macro above the definition")
            position.cross(source, part, group)
            continue
        value, end = part.get("value") if part.kind == "initializer_pair" else part, part.end
        if value is not part:
            name = source.of(part["designator"]).lstrip(". ")
            position.index = fields.index(name) if name in fields else None
        if value and hides_fields(source, value):
            why = "a macro here stands for several fields"
            raise Refusal(part.start, why, "write the fields out")
        index = position.index
        if value and not source.is_null(value):
            if index is None or index >= len(fields):
                why = "it is not certain which field this value is for"
                raise Refusal(part.start, why, "name the field, as in `.tp_repr = ...`")
            entries.append(Entry(fields[index], value, part.start, part.end))
        position.index = None if index is None else index + 1
    return entries


def render(
    source: Source,
    span: Span,
    entries: Sequence[Entry],
    slot: Callable[[Entry], str | None],
    indent: str,
) -> list[str]:
    """A line for each entry that has a slot, among the comments and `#if` lines of `span`."""
    lines: list[tuple[int, int, str]] = []
    for entry in entries:
        text = slot(entry) if span.start <= entry.start < span.end else None
        if text:
            lines.append((entry.start, entry.end, f"{indent}{text},"))
    lines += [(d.start, d.end, source.of(d)) for d in open_directives(source, span)]
    for comment in source.comments.between(span.start, span.end):
        if not LABEL.fullmatch(comment.text) and not source.directives.around(comment.start):
            lines.append((comment.start, comment.end, indent + comment.text))
    output: list[str] = []
    done = span.start
    for start, end, text in sorted(lines):
        if start < done:
            # This comment is inside a value, which has it already.
            continue
        if output and text.lstrip().startswith("/") and "\n" not in source.text[done:start]:
            output[-1] += " " + text.lstrip()
        else:
            output.append(text)
        done = end
    return output

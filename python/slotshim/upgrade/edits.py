"""Collects the edits and notes of one step, in the style of the file, and applies them."""

from __future__ import annotations

import re
from dataclasses import dataclass

from slotshim.upgrade.errors import FileError, Refusal
from slotshim.upgrade.parsing.source import Source, Span
from slotshim.upgrade.parsing.syntax import Node

BLANKS = re.compile(r"[ \t]*")
ADJACENT = re.compile(r"[ \t\r]*\n?[ \t]*")
REST_OF_LINE = re.compile(r"[ \t\r]*(\n|\Z)")


@dataclass
class Edit:
    start: int
    end: int
    text: str
    # Of two insertions at one place, the one with the lower rank comes first.
    rank: int = 0


class Changes:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.edits: list[Edit] = []
        # What stays as it is, which each round finds again.
        self.notes: list[tuple[int, str]] = []

    def note(self, position: int, what: str, why: str, mend: str) -> None:
        self.refuse(what, Refusal(position, why, mend))

    def refuse(self, what: str, refusal: Refusal) -> None:
        self.notes.append((refusal.position, f"{what}: {refusal}"))

    def styled(self, template: str) -> str:
        """The template, which is indented by fours, with the file's own indentation."""
        indent = self.source.indent
        return re.sub(r"(?m)^(?:    )+", lambda match: indent * (len(match[0]) // 4), template)

    def splice(self, start: int, end: int, text: str) -> None:
        self.edits.append(Edit(start, end, text))

    def replace(self, span: Span, text: str) -> None:
        self.splice(span.start, span.end, text)

    def insert(self, position: int, text: str) -> None:
        self.splice(position, position, text)

    def wrap(self, inner: Span, outer: Span, before: str, after: str) -> None:
        """Puts `before` ahead of `inner`, and `after` in place of the rest of `outer`."""
        self.edits.append(Edit(inner.start, inner.start, before, -outer.end))
        self.splice(inner.end, outer.end, after)

    def margin(self, position: int) -> int | None:
        """The start of the line, if only blanks lie between it and `position`."""
        text = self.source.text
        while position and text[position - 1] in " \t":
            position -= 1
        return position if not position or text[position - 1] == "\n" else None

    def gap(self, span: Span) -> str:
        """What separates `span` from a neighbour that is laid out like it."""
        margin = self.margin(span.start)
        return " " if margin is None else "\n" + self.source.text[margin : span.start]

    def insert_before(self, span: Span, text: str) -> None:
        self.insert(span.start, text + self.gap(span))

    def insert_after(self, span: Span, text: str) -> None:
        """Adds a statement. A comment at the end of the line stays with that line."""
        end, comment = span.end, self.source.comments.after(span.end)
        gap = self.gap(span)
        if gap != " " and comment and BLANKS.fullmatch(self.source.text, end, comment.start):
            end = comment.end
        self.insert(end, gap + text)

    def above(self, span: Span) -> int:
        """The start of an item, or of the comments that lie directly above it."""
        start, text = span.start, self.source.text
        comment = self.source.comments.before(start)
        while comment and self.margin(comment.start) is not None:
            if not ADJACENT.fullmatch(text, comment.end, start):
                break
            start = comment.start
            comment = self.source.comments.before(start)
        return start

    def remove(self, span: Span) -> None:
        """Removes a statement or an item, with its lines and an `#if` that held nothing else."""
        source = self.source
        outer = span.up.kind if isinstance(span, Node) else "compound_statement"
        # A label can pass to the next statement, but an `if` cannot.
        can_pass = outer == "labeled_statement" and source.next(span) != "}"
        if outer != "compound_statement" and not can_pass:
            self.replace(span, "{}")
            return
        start, end = span.start, span.end
        group = source.branch(start).group
        if group:
            first, last = group.directives[0].start, group.directives[-1].end
            before, after = source.tokens.before(start), source.tokens.after(end)
            if (not before or before.start < first) and (not after or after.start > last):
                inner = source.directives.between(first, last)
                others = [d for d in inner if d.group is not group and d.start != start]
                if not others and not source.comments.between(first, start):
                    start, end = first, last
        margin, rest = self.margin(start), REST_OF_LINE.match(source.text, end)
        if margin is not None and rest:
            start, end = margin, rest.end()
            blank = REST_OF_LINE.match(source.text, end)
            if blank and source.text.endswith(("\n\n", "{\n"), 0, start):
                end = blank.end()
        self.splice(start, end, "")


def apply(text: str, edits: list[Edit], origins: list[int]) -> tuple[str, list[int]]:
    """The new text and, for each of its lines, the line of the original it came from."""
    pieces, moved = [], origins[:1]
    position = line = 0
    ending = Edit(len(text), len(text), "")
    for edit in [*sorted(edits, key=lambda e: (e.start, e.end, e.rank)), ending]:
        if edit.start < position:
            problem = "two rewrites overlap here, which is a fault in slotshim"
            raise FileError(problem, origins[line] + 1)
        kept = text.count("\n", position, edit.start)
        moved += origins[line + 1 : line + 1 + kept]
        moved += [origins[line + kept]] * edit.text.count("\n")
        line += kept + text.count("\n", edit.start, edit.end)
        if not edit.text and text.endswith("\n", edit.start, edit.end):
            moved[-1] = origins[line]
        pieces += [text[position : edit.start], edit.text]
        position = edit.end
    return "".join(pieces), moved

"""Makes the edits that turn definitions into slots, in the style of the file."""

from __future__ import annotations

import re
from collections import Counter

from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.analysis.neighbours import Neighbours
from slotshim.upgrade.analysis.units import File
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.tokens import Token

ADJACENT = re.compile(r"[ \t\r]*\n?[ \t]*")


def usual_indent(text: str) -> str:
    """The indentation that most often follows a brace at the end of an unindented line."""
    found = Counter(re.findall(r"^(?:\S.*)?\{\r?\n(\t| +)\S", text, re.MULTILINE))
    return str(found.most_common(1)[0][0]) if found else "    "


class Changes:
    def __init__(self, file: File, source: Source, neighbours: Neighbours) -> None:
        self.file, self.source, self.neighbours = file, source, neighbours
        self.indent = usual_indent(source.text)

    def require_private(self, name: str, index: int, is_static: bool) -> None:
        user = self.neighbours.user(self.file.path, name, is_static)
        if user:
            fix = "use it in one file only, or port both by hand"
            raise Refusal(index, f"{user} may use {name} too", fix)

    def require_single_values(self, entries: list[Entry]) -> None:
        for index in [entry.value.start for entry in entries]:
            if self.neighbours.stands_for_several(self.file.path, self.source.words[index]):
                why = "another file's macro here expands to several fields"
                raise Refusal(index, why, "expand it by hand")

    def require_unused(self, index: int, *names: str) -> None:
        for name in names:
            if self.source.find(name) or name in self.source.macros:
                raise Refusal(
                    index, f"the name {name} is already in use", "rename that and run again"
                )

    def styled(self, template: str) -> str:
        """The template, which is indented by fours, with the file's own indentation."""
        return re.sub(r"(?m)^(?:    )+", lambda it: self.indent * (len(it[0]) // 4), template)

    def replace(self, span: range, text: str) -> None:
        self.file.splice(*self.source.extent(span), text)

    def gap(self, position: int) -> str:
        """What separates the text at a position from a neighbour that is laid out like it."""
        text, margin = self.source.text, position
        while margin and text[margin - 1] in " \t":
            margin -= 1
        return f"\n{text[margin:position]}" if not margin or text[margin - 1] == "\n" else " "

    def insert_above(self, index: int, text: str) -> None:
        """Adds text ahead of a token, and of the comments that lie directly above it."""
        source, start = self.source, self.source.tokens[index].start
        for aside in reversed(source.asides(source.tokens[index - 1].end, start)):
            is_comment = isinstance(aside, Token) and self.gap(aside.start) != " "
            if not is_comment or not ADJACENT.fullmatch(source.text, aside.end, start):
                break
            start = aside.start
        self.file.splice(start, start, text)

    def insert_after(self, span: range, text: str) -> None:
        """Adds a statement. A comment at the end of the line stays with that line."""
        source = self.source
        start, end = source.extent(span)
        for comment in source.asides(end, source.tokens[span.stop].start)[:1]:
            if self.gap(start) != " " and "\n" not in source.text[end : comment.start]:
                end = comment.end
        self.file.splice(end, end, self.gap(start) + text)

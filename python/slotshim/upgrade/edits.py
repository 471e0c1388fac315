"""Applies edits to a text, and keeps track of where each line came from."""

from __future__ import annotations

from dataclasses import dataclass

from slotshim.upgrade.errors import FileError


@dataclass
class Edit:
    start: int
    end: int
    text: str
    # Of two insertions at one place, the one with the lower rank comes first.
    rank: int = 0


def apply(text: str, edits: list[Edit], origins: list[int]) -> tuple[str, list[int]]:
    """The new text and, for each of its lines, the line of the original it came from."""
    pieces, moved = [], origins[:1]
    position = line = 0
    ending = Edit(len(text), len(text), "")
    for edit in [*sorted(edits, key=lambda e: (e.start, e.end, e.rank)), ending]:
        if edit.start < position:
            problem = "two rewrites overlap here, which is a bug in slotshim"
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

"""Runs the steps over one file's text. Each step reads what the one before it wrote."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass
from typing import Callable, Sequence

from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes, apply
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.parsing.source import Source

# One conversion can clear the way for another, so the steps repeat until a round changes nothing.
MOST_ROUNDS = 5
Step = Callable[[Changes, Context], None]


@dataclass(frozen=True)
class Result:
    text: str
    # For each line of `text`, the line of the original that it came from. Both count from 0.
    origins: list[int]
    # What is left for a person, by the line of `text`.
    notes: list[tuple[int, str]]


def reparse(text: str) -> Source:
    try:
        return Source(text)
    except FileError as error:
        raise FileError(f"slotshim is at fault: after a rewrite, it {error}") from None


def upgrade(start: Result, steps: Sequence[Step], context: Context) -> Result:
    text, origins = start.text, start.origins
    try:
        source = Source(text)
    except FileError as error:
        raise FileError(str(error), error.line and origins[error.line - 1] + 1) from None
    earlier = [(origins[line], note) for line, note in start.notes]
    for _ in range(MOST_ROUNDS):
        before, notes = source, []
        for step in steps:
            changes = Changes(source)
            step(changes, context)
            notes += changes.notes
            if changes.edits:
                text, origins = apply(text, changes.edits, origins)
                source = reparse(text)
        if source is before:
            ends = [match.start() for match in re.finditer("\n", text)]
            lines = {(bisect_left(ends, position), note) for position, note in notes}
            lines |= {(bisect_left(origins[:-1], line), it) for line, it in earlier}
            return Result(text, origins, sorted(lines))
    raise FileError("slotshim is at fault: its rewrites do not come to an end")

"""Converts all the wheels, and writes them only if none is refused."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from slotshim.retag import archive, convert
from slotshim.retag.errors import Refusal


@dataclass(frozen=True)
class Result:
    source: Path
    name: str
    content: bytes
    loses_signature: bool = False


def retag(source: Path) -> Result:
    before = archive.read(source)
    after = convert.convert(before)
    if after == before:
        # Compressing it again could give other bytes, with another zlib.
        return Result(source, source.name, source.read_bytes())
    return Result(source, after.name, archive.pack(after), before.is_signed)


def write(path: Path, content: bytes) -> None:
    """Replaces the file in one step, because it may be the only copy of the input."""
    partial = path.with_name(f".retag-{os.getpid()}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def run(sources: list[Path], folder: Path) -> list[str]:
    """Returns the refusals, each of which starts with its wheel."""
    results: dict[str, Result] = {}
    refusals = []
    for source in sources:
        try:
            result = retag(source)
            first = results.setdefault(result.name, result)
            if first.content != result.content:
                problem = f"it and {first.source} would both become {result.name}"
                raise Refusal(problem, "pass only one, since one build covers every version")
        except Refusal as refusal:
            refusals.append(f"{source}: {refusal}")
    if refusals:
        return refusals
    folder.mkdir(parents=True, exist_ok=True)
    for result in results.values():
        write(folder / result.name, result.content)
        print(folder / result.name)
        if result.loses_signature:
            note = "the signature of its RECORD is no longer valid, and was removed"
            print(f"note: {result.source}: {note}", file=sys.stderr)
    return []

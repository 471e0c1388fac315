"""Rewrites the files of one project for the full API."""

from __future__ import annotations

from pathlib import Path
from typing import Iterator

from slotshim.upgrade.analysis.neighbours import Neighbours
from slotshim.upgrade.analysis.units import File, Result, Units
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.files import CPP
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.steps import modules
from slotshim.upgrade.steps.changes import Changes
from slotshim.upgrade.steps.heap_classes import convert
from slotshim.upgrade.steps.spellings import accessors, header, stand_ins


def parse(file: File) -> Source | None:
    """A file that fails is no longer given, so that the others rely on no edit to it."""
    file.forget_code()
    try:
        if file.path.suffix in CPP:
            raise FileError("it is C++, which is supported only with --abi3 or --abi3t")
        return Source(file.text)
    except FileError as error:
        file.error = FileError(str(error), error.line and file.origins[error.line - 1] + 1)
        file.is_given = False
        return None


def make_slots(file: File, neighbours: Neighbours) -> Result | FileError:
    if source := parse(file):
        file.code = source
        changes = Changes(file, source, neighbours)
        convert.run(changes)
        modules.run(changes)
        file.apply()
        file.forget_code()
    return file.result()


def upgrade(texts: dict[Path, str]) -> Iterator[tuple[Path, Result | FileError]]:
    units, neighbours = Units(texts), Neighbours(texts)
    for file in units.given:
        parse(file)
    units.run(header.run, wanted="slotshim.h", macros={})
    units.run(stand_ins.run, is_whole_project=False)
    units.run(accessors.run)
    return ((file.path, make_slots(file, neighbours)) for file in units.given)

"""The changes of spelling for a build with the full API."""

from __future__ import annotations

from pathlib import Path

from slotshim.upgrade.analysis.units import Units
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.pipeline import Result
from slotshim.upgrade.steps.spellings import accessors, header, stand_ins


def upgrade(texts: dict[Path, str]) -> dict[Path, Result | FileError]:
    units = Units(texts)
    header.run(units, "slotshim.h", {})
    units.apply()
    stand_ins.run(units, is_whole_project=False)
    units.apply()
    accessors.run(units)
    units.apply()
    return {file.path: file.result() for file in units.given}

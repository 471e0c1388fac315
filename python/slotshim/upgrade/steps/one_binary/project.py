"""Rewrites the files of one project for the limited API."""

from __future__ import annotations

from pathlib import Path
from typing import Iterator

from slotshim.upgrade import pipeline
from slotshim.upgrade.analysis.neighbours import Neighbours, Project
from slotshim.upgrade.context import Context
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.steps import accessors, header, limited, stand_ins, type_data


def upgrade(
    texts: dict[Path, str], project: Project, abi3t: bool
) -> Iterator[tuple[Path, pipeline.Result | FileError]]:
    steps = [header.run, stand_ins.run, accessors.run, limited.run] + [type_data.run] * abi3t
    for path, text in texts.items():
        context = Context(Neighbours(project, path), True, abi3t)
        try:
            yield path, pipeline.upgrade(text, steps, context)
        except FileError as error:
            yield path, error

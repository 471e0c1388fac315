"""Finds the other files that could use a name from the file being upgraded."""

from __future__ import annotations

import os
from pathlib import Path

from slotshim.upgrade import files
from slotshim.upgrade.analysis.units import FOREIGN, Units
from slotshim.upgrade.errors import FileError

SUFFIXES = {".c", ".h", ".inc", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".m", ".pyx", ".pxd"}


class Neighbours:
    """The files given, those in the same folders, and all that they include from there."""

    def __init__(self, texts: dict[Path, str]) -> None:
        texts, given = dict(texts), {os.path.realpath(path) for path in texts}
        self.unread: list[Path] = []
        for folder in sorted({Path(path).parent for path in given}):
            for path in sorted(folder.glob("*")):
                is_source = path.suffix in SUFFIXES and not FOREIGN.fullmatch(path.name)
                if is_source and os.path.isfile(path) and os.path.realpath(path) not in given:
                    try:
                        texts[path] = files.read(path).text
                    except FileError:
                        self.unread.append(path)
        self.units = Units(texts)
        self.files = {file.path: file for file in self.units.given}

    def user(self, path: Path, name: str, is_static: bool) -> str | None:
        """The name of another file that can see `name` and may mention it, if only in a comment."""
        own = self.files[path]
        others = self.units.together[own] if is_static else self.units.files
        users = [file.path for file in others if file is not own and name in file.words]
        return min((path.name for path in users + self.unread * (not is_static)), default=None)

    def missing_header(self, path: Path) -> str | None:
        """An include that is compiled with the file, and whose text is not known."""
        together = self.units.together[self.files[path]]
        return min((name for file in together for name in file.missing), default=None)

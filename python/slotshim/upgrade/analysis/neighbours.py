"""Finds the other files that could use a name from the file being upgraded."""

from __future__ import annotations

import os
import re
from pathlib import Path

from slotshim.upgrade import files
from slotshim.upgrade.analysis.units import FOREIGN, Units
from slotshim.upgrade.errors import FileError

SUFFIXES = {".c", ".h", ".inc", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".m", ".pyx", ".pxd"}
# The rest of a directive, if it has a comma outside strings, parentheses and comments.
UP_TO_COMMA = r'(\\\r?\n|"(\\.|[^"\\])*"|\([^()]*\)|/\*.*?\*/|[^\n"(/,])*,'


class Neighbours:
    """The files given, those in the same folders, and all that they include from there."""

    def __init__(self, texts: dict[Path, str], patterns: tuple[str, ...] = ("*",)) -> None:
        texts, given = dict(texts), {os.path.realpath(path) for path in texts}
        self.unread: list[Path] = []
        for folder in sorted({Path(path).parent for path in given}):
            for path in sorted(it for pattern in patterns for it in folder.glob(pattern)):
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

    def stands_for_several(self, path: Path, name: str) -> bool:
        """Whether another file that is compiled with this one defines `name` as a list."""
        others = self.units.together[self.files[path]] - {self.files[path]}
        pattern = rf"#\s*define\s+{re.escape(name)}\b{UP_TO_COMMA}"
        return any(name in file.words and re.search(pattern, file.text) for file in others)

    def missing_header(self, path: Path) -> str | None:
        """An include that is compiled with the file, and whose text is not known."""
        together = self.units.together[self.files[path]]
        return min((name for file in together for name in file.missing), default=None)

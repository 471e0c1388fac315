"""Finds the other files that could use a name from the file being upgraded."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Iterable

SUFFIXES = {".c", ".h", ".inc", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".m", ".pyx", ".pxd"}


@dataclass(frozen=True)
class Neighbour:
    path: Path
    # Words in comments count too, which errs on the side of leaving code alone.
    words: frozenset[str]
    headers: list[str]

    @cached_property
    def includes(self) -> list[Path]:
        return [(self.path.parent / header).resolve() for header in self.headers]


class Project:
    """The files given, those in the same folders, and all that they include from there."""

    def __init__(self, paths: Iterable[Path]) -> None:
        self.paths = [path.resolve() for path in paths if path.is_file()]

    @cached_property
    def files(self) -> dict[Path, Neighbour]:
        folders = {path.parent for path in self.paths}
        beside = [
            path for folder in folders for path in folder.glob("*") if path.suffix in SUFFIXES
        ]
        pending, files = sorted({*self.paths, *beside}), {}
        while pending:
            path = pending.pop()
            if path not in files and path.is_file():
                text = path.read_bytes().replace(b"\0", b"").decode("latin-1")
                names = re.findall(r'#[ \t]*include[ \t]*["<]([^">\n]+)', text)
                files[path] = Neighbour(path, frozenset(re.findall(r"\w+", text)), names)
                pending += files[path].includes
        return files

    def included(self, path: Path) -> set[Path]:
        """The file itself and all that it includes."""
        found, pending = set(), [path]
        while pending:
            path = pending.pop()
            if path not in found and path in self.files:
                found.add(path)
                pending += self.files[path].includes
        return found


class Neighbours:
    def __init__(self, project: Project, path: Path) -> None:
        self.project, self.path = project, path.resolve()

    @cached_property
    def compiled_together(self) -> set[Path]:
        units = [self.project.included(path) for path in self.project.files]
        return {path for unit in units if self.path in unit for path in unit}

    def user(self, name: str, is_static: bool) -> str | None:
        """The name of another file that mentions `name` and can see it."""
        for path, file in self.project.files.items():
            is_user = path != self.path and name in file.words
            if is_user and (not is_static or path in self.compiled_together):
                return path.name
        return None

    def leads_to(self, header: str, names: Iterable[str]) -> bool:
        """Whether a header beside this file includes one of `names`, itself or further on."""
        paths = self.project.included((self.path.parent / header).resolve())
        return any(name in self.project.files[path].headers for path in paths for name in names)

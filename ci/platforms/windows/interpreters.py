"""CPython for Windows, from conda-forge."""

from __future__ import annotations

from pathlib import Path

from ci.platforms import conda
from ci.platforms.windows import wine

SERIES = list(conda.BUILDS["win-64"])


class Interpreter:
    def __init__(self, series: str) -> None:
        self.folder = conda.prefix("win-64", series)
        self.include, self.libraries = self.folder / "include", self.folder / "libs"

    def run(self, *arguments: str, modules: Path, **variables: str) -> str:
        """Runs the interpreter, with the folder `modules` on its path."""
        variables["PYTHONPATH"] = wine.path(modules)
        # Its own extension modules need these DLLs.
        variables["WINEPATH"] = wine.path(self.folder / "Library/bin")
        # CPython's own checks for overruns and for use after free.
        variables["PYTHONMALLOC"] = "debug"
        return wine.execute(self.folder / "python.exe", arguments, variables)

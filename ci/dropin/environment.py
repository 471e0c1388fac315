"""A virtual environment with pinned tools, in which projects are fetched, built and tested."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable

from python import toolchain

PINS = Path(__file__).with_name("tools.txt")
TIME_LIMIT = 900
# The caller's settings for compilers, Python and pytest would change what is built and tested.
WITHHELD = ("CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "LDSHARED", "PYTHON", "PYTEST")


@dataclass(frozen=True)
class Environment:
    python: toolchain.Python
    folder: Path

    @classmethod
    def create(cls, python: toolchain.Python, folder: Path, tools: Iterable[str]) -> Environment:
        toolchain.run([python.path, "-m", "venv", folder])
        made = cls(python, folder)
        made.pip("install", "--only-binary=:all:", "--no-compile", "-c", PINS, *sorted(tools))
        return made

    def branch(self, folder: Path, python: toolchain.Python | None = None) -> Environment:
        """A new, empty environment that can also import this one's tools."""
        made = Environment(python or self.python, folder)
        toolchain.run([made.python.path, "-m", "venv", "--without-pip", folder])
        (made.site / "tools.pth").write_text(f"{self.site}\n")
        return made

    @property
    def site(self) -> Path:
        version = f"python3.{self.python.minor}" + "t" * self.python.free_threaded
        return self.folder / "lib" / version / "site-packages"

    def pip(self, *arguments: str | Path, **variables: str) -> None:
        self.run("-m", "pip", *arguments, cwd=self.folder, **variables)

    def run(self, *arguments: str | Path, cwd: Path, **variables: str) -> None:
        """Runs the interpreter, as if the environment were activated."""
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(WITHHELD)}
        path = os.pathsep.join([str(self.folder / "bin"), *os.get_exec_path()])
        command = [self.folder / "bin" / "python", *arguments]
        toolchain.run(command, cwd, {**inherited, "PATH": path, **variables}, TIME_LIMIT)

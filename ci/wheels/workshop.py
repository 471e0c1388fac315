"""An extension author's machine: a virtual environment outside the checkout, and no Rust."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path
from typing import Mapping

from python import toolchain

HERE = Path(__file__).resolve().parent
TEMPLATES = toolchain.ROOT / "examples" / "templates"


def path_without_rust(folder: Path) -> list[str]:
    """PATH, where a folder that holds Rust is replaced by links to its other programs."""
    entries = []
    for index, entry in enumerate(os.get_exec_path()):
        if not (shutil.which("cargo", path=entry) or shutil.which("rustc", path=entry)):
            entries.append(entry)
        elif not toolchain.WINDOWS:
            links = folder / str(index)
            links.mkdir(parents=True)
            for program in Path(entry).iterdir():
                if not program.name.startswith(("cargo", "rust")):
                    (links / program.name).symlink_to(program)
            entries.append(str(links))
    return entries


class Workshop:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        found = toolchain.find_pythons()
        self.pythons = [python for python in found if not python.free_threaded]
        self.free_threaded = [python for python in found if python.free_threaded]
        self.host = toolchain.abi3_host(found)
        self.wheelhouse = folder / "wheelhouse"
        self.bin = folder / "venv" / ("Scripts" if toolchain.WINDOWS else "bin")
        self.python = self.bin / "python"
        inherited = {k: v for k, v in os.environ.items() if k not in ("CARGO", "PYTHONPATH")}
        self.environment = {
            **inherited,
            "PATH": os.pathsep.join([str(self.bin), *path_without_rust(folder / "path")]),
            # With no index, the name "slotshim" can only mean the wheel that was just built.
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": self.wheelhouse.as_uri(),
            "PIP_NO_CACHE_DIR": "1",
            "PIP_NO_COMPILE": "0",  # pip reads its negative options backwards
            "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        }
        # The source builds share their compiled dependencies.
        self.with_rust = {"PATH": os.environ["PATH"], "CARGO_TARGET_DIR": str(folder / "target")}

    def set_up(self) -> str:
        """Makes the environment, and fetches the build backends. Nothing later needs an index."""
        self.run(self.host.path, "-m", "venv", self.bin.parent)
        download = ["download", "--dest", str(self.wheelhouse), "-r", str(HERE / "backends.txt")]
        toolchain.run([self.python, "-m", "pip", *download])
        self.pip("install", "cmake", "cython", "ninja", "pkgconf")
        return f"CPython {self.host.label}"

    def run(self, *command: str | Path, variables: Mapping[str, str] | None = None) -> str:
        """Runs a program, and returns what it printed."""
        environment = {**self.environment, **(variables or {})}
        program = shutil.which(str(command[0]), path=environment["PATH"]) or command[0]
        return toolchain.run([program, *command[1:]], self.folder, environment).strip()

    def pip(self, *arguments: str | Path, rust: bool = False) -> None:
        self.run(self.python, "-m", "pip", *arguments, variables=self.with_rust if rust else None)

    def config(self, *options: str) -> str:
        return self.run(self.bin / "slotshim-config", *options)

    def link(self, output: Path, *inputs: str | Path) -> Path:
        """Builds a cp38-abi3 extension with no flag that would hide or drop a symbol."""
        output.parent.mkdir(parents=True, exist_ok=True)
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-fPIC", "-shared"]
        flags += ["-DPy_LIMITED_API=0x03080000", f"-I{self.host.include}"]
        flags += ["-Wl,-undefined,dynamic_lookup"] if sys.platform == "darwin" else []
        self.run(*toolchain.c_compiler(), *flags, *inputs, "-o", output)
        return output

    def run_everywhere(self, script: str, modules: Path, *arguments: str) -> str:
        """Runs one of this folder's scripts in each CPython, where it can import only `modules`."""
        variables = {"PYTHONPATH": str(modules)}
        for python in self.pythons:
            self.run(python.path, "-S", "-Xdev", HERE / script, *arguments, variables=variables)
        return " ".join(python.label for python in self.pythons)

"""Builds the .pyx files of this folder: with slotshim_cython.h, or in Cython's ordinary ways."""

import functools
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from ci import cython
from python import toolchain
from tests.support.shared import PYTHONS, run

SOURCES = Path(__file__).with_name("sources")
TESTED = cython.tested_versions()
# Cython 3.3 generates no code for 3.8.
SUPPORTED = [python for python in PYTHONS if python.minor >= 9]
WITH_HEADERS = [python for python in SUPPORTED if python.has_headers and not python.debug]
FULL, ABI3, OURS = "full", "abi3", "ours"
# Cython's own output has unused code. No other warning is allowed.
WARNINGS = ("-Wall", "-Wextra", "-Werror", "-Wno-unused", "-Wno-uninitialized")
CLAIM = toolchain.ROOT / "tests" / "hosts" / "sources" / "claim.c"


def headers_of(minor=None, free_threaded=False):
    """An interpreter to build with. The default is the oldest."""
    for python in WITH_HEADERS:
        if minor in (None, python.minor) and python.free_threaded == free_threaded:
            return python
    return pytest.skip(f"found no headers of 3.{minor or 9}{'t' * free_threaded}")


@dataclass(frozen=True)
class Recipe:
    headers: toolchain.Python
    kind: str = OURS
    version: str = TESTED[-1]
    floor: int = 9
    compiler: str = "cc"
    options: tuple = ()
    flags: tuple = ("-O0",)


@dataclass(frozen=True)
class Builder:
    folder: Path
    library: Path

    @functools.cache  # noqa: B019 (there is one builder)
    def translate(self, name, version, options):
        folder = self.folder / f"{version}{''.join(options)}"
        output = folder / (name + (".cpp" if "--cplus" in options else ".c"))
        return cython.translate(version, SOURCES / f"{name}.pyx", output, *options)

    def command(self, source, recipe):
        if not shutil.which(recipe.compiler):
            pytest.skip(f"found no {recipe.compiler}")
        command = [recipe.compiler, "-fPIC", "-shared", f"-I{recipe.headers.include}", source]
        floor = f"0x03{recipe.floor:02X}0000"
        if recipe.kind == ABI3:
            command.append(f"-DPy_LIMITED_API={floor}")
        elif recipe.kind == OURS:
            command += [f"-DSLOTSHIM_TARGET_ABI3T={floor}", "-include", "slotshim_cython.h"]
            command += [f"-I{toolchain.ROOT / 'include'}", *WARNINGS]
            command += [self.library / "libslotshim.a", "-Wl,--gc-sections,--exclude-libs,ALL"]
        return [*command, *recipe.flags]

    def compile(self, source, recipe):
        """Returns the binary, which is alone in its folder."""
        folder = self.folder / f"{source.stem}-{abs(hash((source, recipe)))}"
        binary = folder / f"{source.stem}.so"
        if not binary.exists():
            folder.mkdir(exist_ok=True)
            run(*self.command(source, recipe), "-o", binary)
        return binary

    def build(self, name, recipe):
        return self.compile(self.translate(name, recipe.version, recipe.options), recipe)


def execute(python, binaries, *arguments, **variables):
    """Runs an interpreter that can import these binaries, and returns all that it printed."""
    path = ":".join(str(binary.parent) for binary in binaries)
    return run(python.path, "-s", *arguments, with_stderr=True, PYTHONPATH=path, **variables)

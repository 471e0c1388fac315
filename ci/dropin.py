#!/usr/bin/env python3
"""Builds published extensions, unchanged, with `-include slotshim.h`, and runs their own tests.

It uses the oldest interpreter from 3.9 to 3.11, where slotshim emulates, and the oldest from 3.15
on, where CPython has everything. It needs pip's package index, gcc or clang, tar and nm.
"""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import toolchain
from toolchain import ToolchainError

TOOLS = ["setuptools==80.9.0", "pytest==8.4.2"]
EMULATED = range(9, 12)  # markupsafe needs 3.9
NATIVE = range(15, 256)

# Reports as pytest does.
BITARRAY_TESTS = """
import bitarray
result = bitarray.test()
for test, reason in result.skipped:
    print(f"SKIPPED {test.id()}: {reason}")
print(f"{result.testsRun - len(result.skipped)} ran, {len(result.skipped)} skipped")
raise SystemExit(not (result.testsRun and result.wasSuccessful()))
"""


@dataclass(frozen=True)
class Project:
    name: str
    version: str
    sha256: str
    extensions: tuple[str, ...]
    # What each extension must take from the library on an emulated version.
    symbol: str
    # An expression that is true if the package uses its extension.
    uses_extension: str
    # The interpreter's arguments that run the tests, in the source folder.
    tests: tuple[str, ...]


PROJECTS = [
    Project(
        "markupsafe",
        "3.0.4",
        "2e9ad7dd851bf45fab9f75cbff4cb493fee9979e8d8c7c9c3ee119022518edd6",
        ("_speedups",),
        "slotshim_PyModuleDef_Init",
        "markupsafe._escape_inner is markupsafe._speedups._escape_inner",
        # Each test runs with and without the extension. One skips the run without.
        ("-m", "pytest", "-q", "-rs", "tests"),
    ),
    Project(
        "bitarray",
        "3.13.0",
        "b022a531f1010e01f9d7336760243429684f05e2499d5c4c2ce29edb08f30e53",
        ("_bitarray", "_util"),
        "slotshim_PyType_Ready",
        "bitarray.bitarray is bitarray._bitarray.bitarray",
        ("-c", BITARRAY_TESTS),
    ),
]


class Environment:
    """A virtual environment of one interpreter, with the build and test tools."""

    def __init__(self, python: toolchain.Python, folder: Path) -> None:
        self.python = python
        self.folder = folder / python.label
        toolchain.run([python.path, "-m", "venv", self.folder / "venv"])
        self.run("-m", "pip", "install", "--no-compile", *TOOLS)

    def run(self, *arguments: str | Path, cwd: Path | None = None, **variables: str) -> str:
        # -I keeps the source folder off sys.path, so that the installed package is the one tested.
        command = [str(word) for word in (self.folder / "venv/bin/python", "-I", *arguments)]
        done = subprocess.run(
            command,
            cwd=cwd or self.folder,
            env={**os.environ, **variables},
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            raise ToolchainError(f"{shlex.join(command)} failed:\n{done.stdout}{done.stderr}")
        return done.stdout


def download(environment: Environment, folder: Path) -> None:
    pins = folder / "pins.txt"
    pins.write_text("".join(f"{p.name}=={p.version} --hash=sha256:{p.sha256}\n" for p in PROJECTS))
    options = ["--no-deps", "--no-binary=:all:", "--no-build-isolation", "--require-hashes"]
    environment.run("-m", "pip", "download", *options, "-r", pins, "--dest", folder)


def install(environment: Environment, source: Path, library: Path) -> None:
    # LDFLAGS would put the archive before the objects that need it.
    config = environment.folder / "link.cfg"
    config.write_text(f"[build_ext]\nlink_objects = {library / 'libslotshim.a'}\n")
    flags = ["-O1", "-MD", f"-I{toolchain.ROOT / 'include'}", "-include", "slotshim.h"]
    environment.run(
        *("-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-cache-dir", source),
        CFLAGS=shlex.join(flags),
        DIST_EXTRA_CONFIG=str(config),
        LDFLAGS="-Wl,-dead_strip" if sys.platform == "darwin" else "-Wl,--gc-sections",
    )


def check_extensions(environment: Environment, project: Project, source: Path) -> None:
    """A failed compilation can go unnoticed: markupsafe then installs itself as pure Python."""
    header = str(toolchain.ROOT / "include" / "slotshim.h")
    for extension in project.extensions:
        module = f"{project.name}.{extension}"
        # -MD made the compiler list the files that it read.
        lists = list(source.glob(f"build/**/{extension}.d"))
        if len(lists) != 1 or header not in shlex.split(lists[0].read_text()):
            raise ToolchainError(f"{module} was not compiled with {header}")
        binary = environment.run("-c", f"import {module}; print({module}.__file__)").strip()
        linked = project.symbol in toolchain.run(["nm", binary])
        if linked != (environment.python.minor in EMULATED):
            raise ToolchainError(f"{module} {'has' if linked else 'lacks'} {project.symbol}")
    environment.run("-c", f"import {project.name}; assert {project.uses_extension}")


def try_project(environment: Environment, project: Project, folder: Path, library: Path) -> bool:
    """Prints the project's row, and returns whether it passed."""
    stem = f"{project.name}-{project.version}"
    source = environment.folder / stem
    row = f"{environment.python.label:<8} {stem:<18}"
    try:
        toolchain.run(["tar", "-xf", folder / f"{stem}.tar.gz"], cwd=environment.folder)
        install(environment, source, library)
        check_extensions(environment, project, source)
        *lines, summary = environment.run(*project.tests, cwd=source).splitlines()
    except ToolchainError as error:
        print(f"{row} FAILED\n{error}", flush=True)
        return False
    skips = [line for line in lines if line.startswith("SKIPPED")]
    print("\n    ".join([f"{row} ok: {summary}", *skips]), flush=True)
    return True


def choose(pythons: list[toolchain.Python]) -> list[toolchain.Python]:
    usable = [p for p in pythons if p.has_headers and not p.debug and not p.free_threaded]
    chosen = []
    for kind, minors in [("emulated (3.9 to 3.11)", EMULATED), ("native (3.15+)", NATIVE)]:
        python = next((python for python in usable if python.minor in minors), None)
        if python:
            chosen.append(python)
        else:
            print(f"skipped: found no {kind} interpreter with headers")
    if not chosen:
        raise ToolchainError("no interpreter fits; set SLOTSHIM_PYTHONS")
    return chosen


def main(folder: Path) -> bool:
    if toolchain.WINDOWS:
        raise ToolchainError("this check runs on Linux and macOS")
    pythons = choose(toolchain.find_pythons())
    library = toolchain.build_library()

    def try_all(environment: Environment) -> bool:
        results = [try_project(environment, project, folder, library) for project in PROJECTS]
        return all(results)

    with ThreadPoolExecutor() as pool:
        environments = list(pool.map(lambda python: Environment(python, folder), pythons))
        download(environments[0], folder)
        results = list(pool.map(try_all, environments))
    return all(results)


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(0 if main(Path(temporary)) else 1)
    except ToolchainError as error:
        sys.exit(f"error: {error}")

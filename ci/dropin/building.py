"""Fetches a project and builds it with its own build system, through compiler.py."""

from __future__ import annotations

import json
import os
import shlex
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from python import toolchain
from ci.dropin.environment import Environment
from ci.dropin.projects import Project
from python.toolchain import ToolchainError

COMPILER = Path(__file__).with_name("compiler.py")
PRELINK = """
import cargo_build, pathlib, prelink, sys
prelink.prelink(*map(pathlib.Path, sys.argv[1:]), cargo_build.current_target())
"""


@dataclass(frozen=True)
class Shim:
    """The header to force in and the archive to link."""

    header: Path
    archive: Path
    # False for a source that includes the header itself.
    is_forced: bool = True


@dataclass(frozen=True)
class Unit:
    """One compilation."""

    output: str
    read: list[str]
    added_warnings: list[str]


@dataclass(frozen=True)
class Link:
    """One link. `members` names the objects that came in the project's own archives."""

    stamp: str
    objects: list[str]
    members: list[str]
    symbols: list[str]


@dataclass(frozen=True)
class Build:
    project: Project
    # The project is installed here and nowhere else.
    environment: Environment
    source: Path
    units: list[Unit]
    links: list[Link]

    def binary(self, module: str) -> Path:
        stem = self.environment.site.joinpath(*module.split("."))
        found = list(stem.parent.glob(f"{stem.name}.*so"))
        if len(found) != 1:
            raise ToolchainError(f"the build installed {len(found)} binaries for {module}")
        return found[0]


def build_shim(folder: Path) -> Shim:
    """Makes the archive as the Python package does, since that is the one that users link."""
    include, archive = toolchain.ROOT / "include", folder / "libslotshim.a"
    files = [toolchain.build_library() / archive.name, include, archive]
    toolchain.run([sys.executable, "-c", PRELINK, *files], cwd=toolchain.ROOT / "python")
    return Shim(include / "slotshim.h", archive)


def fetch(requirement: str, environment: Environment, folder: Path) -> Path:
    """Downloads the source archive, never a wheel, into a new folder, and checks its hash."""
    folder.mkdir(parents=True)
    pin = folder / "pin.txt"
    pin.write_text(requirement + "\n")
    options = ["--no-deps", "--no-binary=:all:", "--no-build-isolation", "--require-hashes"]
    environment.pip("download", *options, "-r", pin, "--dest", folder)
    (archive,) = folder.glob("*.tar.gz")
    return archive


def cxx_compiler() -> list[str]:
    chosen = shlex.split(os.environ.get("CXX", ""))
    for command in [chosen] if chosen else [["c++"], ["g++"], ["clang++"]]:
        if shutil.which(command[0]):
            return command
    raise ToolchainError("found no C++ compiler; install one or set CXX")


def write_compilers(project: Project, shim: Shim | None, folder: Path) -> dict[str, str]:
    """Writes the stand-ins for the compilers, and returns the variables that select them."""
    settings = {"c": toolchain.c_compiler(), "c++": cxx_compiler(), "compile": [], "link": []}
    if shim:
        settings["compile"] = [f"-I{shim.header.parent}", *project.flags]
        settings["compile"] += ["-include", shim.header.name] * shim.is_forced
        # The unused functions are dropped, so that one that remains is one that is called.
        settings["link"] = [str(shim.archive), "-Wl,--gc-sections"]
    folder.mkdir()
    (folder / "settings").write_text(json.dumps(settings))
    scripts = {"c": folder / "cc", "c++": folder / "c++"}
    for language, script in scripts.items():
        words = [sys.executable, "-IS", str(COMPILER), str(folder / "settings"), language]
        script.write_text(f'#!/bin/sh\nLC_ALL=C exec {shlex.join(words)} "$@"\n')
        script.chmod(0o755)
    return {"CC": str(scripts["c"]), "CXX": str(scripts["c++"])}


def unpack(archive: Path, source: Path) -> None:
    source.mkdir(parents=True)
    toolchain.run(["tar", "-xf", archive, "--strip-components=1", "--no-same-owner"], cwd=source)


def build(
    project: Project, archive: Path, environment: Environment, shim: Shim | None, folder: Path
) -> Build:
    """Builds the project in a new folder: with slotshim, or without it if `shim` is None."""
    unpack(archive, folder / "source")
    return install(project, environment, shim, folder)


def install(project: Project, environment: Environment, shim: Shim | None, folder: Path) -> Build:
    """Builds what `folder` has under the name `source`."""
    source, records = folder / "source", folder / "records"
    options = ["--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-index", "--no-compile"]
    # The check runs builds side by side, so each keeps to one processor.
    variables = {**write_compilers(project, shim, records), "CMAKE_BUILD_PARALLEL_LEVEL": "1"}
    # PYTHONPATH would not do, because some tests start an interpreter that ignores it.
    own = environment.branch(folder / "venv")
    environment.pip("install", *options, "--target", own.site, source, **variables)
    # Some projects carry on after a failed compilation, and install themselves as pure Python.
    for file in records.glob("*.failure"):
        raise ToolchainError(file.read_text())
    units = [Unit(**json.loads(file.read_text())) for file in records.glob("*.unit")]
    links = [Link(**json.loads(file.read_text())) for file in records.glob("*.link")]
    return Build(project, own, source, units, links)

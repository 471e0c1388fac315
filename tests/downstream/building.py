"""Builds a project with its own build system, through compiler.py."""

import json
import os
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

from python import toolchain
from tests.downstream.environment import Environment
from tests.downstream.projects import Project
from tests.support.shared import run

COMPILER = Path(__file__).with_name("compiler.py")
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-index"]
PRELINK = """
import cargo_build, pathlib, prelink, sys
prelink.prelink(*map(pathlib.Path, sys.argv[1:]), cargo_build.current_target())
"""
# A name that the header lacks, or gives another type, must stop the build.
STRICT = ("-Werror=implicit-function-declaration", "-Werror=incompatible-pointer-types")
# For a build that is not timed, optimising would take most of the time.
UNOPTIMISED = ("-O0", "-g0")


@dataclass(frozen=True)
class Shim:
    """The header, the archive to link, and the flags that add the header to a compilation."""

    header: Path
    archive: Path
    flags: tuple = ("-include", "slotshim.h")


@dataclass(frozen=True)
class Build:
    project: Project
    # The project is installed here and nowhere else.
    environment: Environment
    source: Path

    def binary(self, module):
        stem = self.environment.site.joinpath(*module.split("."))
        found = list(stem.parent.glob(f"{stem.name}.*so"))
        assert len(found) == 1, f"the build installed {len(found)} binaries for {module}"
        return found[0]

    def records(self, kind):
        """What compiler.py wrote about each "unit" or each "link"."""
        return [json.loads(it.read_text()) for it in self.source.parent.glob(f"records/*.{kind}")]


def make_shim(library, folder):
    """Makes the archive as the Python package does, since that is the one that users link."""
    include, archive = toolchain.ROOT / "include", folder / "libslotshim.a"
    arguments = [library / archive.name, include, archive]
    run(sys.executable, "-c", PRELINK, *arguments, cwd=toolchain.ROOT / "python")
    return Shim(include / "slotshim.h", archive)


def write_compilers(project, shim, flags, folder):
    """Writes the wrappers of the compilers, and returns the variables that select them."""
    cxx = shlex.split(os.environ.get("CXX", "c++"))
    settings = {"c": toolchain.c_compiler(), "c++": cxx, "always": flags, "compile": [], "link": []}
    if shim:
        settings["compile"] = [f"-I{shim.header.parent}", *project.flags, *shim.flags]
        # The unused functions are dropped, so that one that remains is one that is called.
        settings["link"] = [str(shim.archive), "-Wl,--gc-sections"]
    folder.mkdir()
    (folder / "settings").write_text(json.dumps(settings))
    scripts = {"c": folder / "cc", "c++": folder / "c++"}
    for language, script in scripts.items():
        words = [sys.executable, "-IS", str(COMPILER), str(folder / "settings"), language]
        script.write_text(f'#!/bin/sh\nLC_ALL=C exec {shlex.join(words)} "$@"\n')
        script.chmod(0o755)
    return {"CC": scripts["c"], "CXX": scripts["c++"]}


def run_pip(command, project, source, tools, shim, flags, **variables):
    """Runs a command of pip that builds the project, through the wrappers of the compilers."""
    records = source.with_name("records")
    compilers = write_compilers(project, shim, flags, records)
    tools.pip(*command, *OFFLINE, *project.options, source, **compilers, **variables)
    # Some projects carry on after a failed compilation, and install themselves as pure Python.
    failures = [file.read_text() for file in records.glob("*.failure")]
    assert not failures, failures[0]


def install(project, source, tools, shim, flags=(), **variables):
    """Builds an unpacked project: with slotshim, or without it if `shim` is None."""
    # PYTHONPATH would not do, because some tests start an interpreter that ignores it.
    own = tools.branch(source.with_name("venv"))
    command = ["install", "--no-compile", "--target", own.site]
    run_pip(command, project, source, tools, shim, flags, **variables)
    return Build(project, own, source)

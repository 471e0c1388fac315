"""Builds the library for musl, and runs the examples and tests/behaviour/python there.

It needs Debian 12 on x86-64, and installs nothing.
"""

from __future__ import annotations

import argparse
import os
import shlex
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable

from python import toolchain
from ci.platforms import musl, pythons, rust
from ci.platforms.cross import attempt
from ci.platforms.tests import run_modules
from python.toolchain import ROOT, Python, ToolchainError

NAMES = [name for name in pythons.PROVIDERS if name.endswith("-musl")]
FLOOR = 8


def build_library() -> Path:
    """The folder of the static and the shared library."""
    # By default this target links a C library of its own.
    variable = f"CARGO_TARGET_{musl.TARGET.upper().replace('-', '_')}_RUSTFLAGS"
    os.environ[variable] = "-Ctarget-feature=-crt-static"
    return rust.Build(rust.unpack_rust(), musl.TARGET, musl.compiler()).folder


def describe(name: str) -> Python:
    found = toolchain.describe(pythons.provide(name))
    if isinstance(found, str):
        raise ToolchainError(f"cannot use {name}: {found}")
    return found


def run_examples(python: Python, folder: Path) -> str:
    toolchain.run(["env", f"PYTHONPATH={folder}", python.path, ROOT / "examples/use.py"])
    return "ok"


def compile_tests(host: Python, library: Path, limited: int | None, folder: Path) -> None:
    for source in sorted(ROOT.glob("tests/behaviour/c/*.c")):
        toolchain.compile_extension(source, folder, host, library, limited)


def run_tests(python: Python, library: Path, limited: int | None, work: Path) -> str:
    """The first interpreter to run the abi3 extensions lends its headers to them."""
    folder = work / ("abi3" if limited else python.label)
    if not folder.exists():
        compile_tests(python, library, limited, folder)
    command: list[str | Path] = ["env", f"PYTHONPATH={folder}", "PYTHONMALLOC=debug"]
    command += [f"PYTHONPYCACHEPREFIX={work / 'bytecode'}"]
    command += [f"SLOTSHIM_SHARED_LIBRARY={library / 'libslotshim.so'}"]
    command += ["PYTHON_GIL=0"] * python.free_threaded
    return run_modules([*command, python.path, ROOT / "tests/behaviour/python/runner.py"])


def main(work: Path) -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", action="store_true", help="leave out the tests")
    parser.add_argument("--python", action="append", choices=NAMES, help="default: all")
    arguments = parser.parse_args()
    chosen = [describe(name) for name in arguments.python or NAMES]
    library = build_library()

    os.environ["CC"] = shlex.quote(str(musl.compiler()))
    examples = work / "examples"
    for source in sorted(ROOT.glob("examples/*.c")):
        toolchain.compile_extension(source, examples, chosen[0], library, FLOOR, abi3t=True)
    results = []
    for python in chosen:
        print(f"CPython {python.label} on musl", flush=True)
        checks: dict[str, Callable[[], str]] = {"examples": partial(run_examples, python, examples)}
        if not arguments.examples:
            checks["tests, full API"] = partial(run_tests, python, library, None, work)
        if not arguments.examples and not python.free_threaded:
            checks["tests, cp38-abi3"] = partial(run_tests, python, library, FLOOR, work)
        results += [attempt(name, check) for name, check in checks.items()]
    return all(results)


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(0 if main(Path(temporary)) else 1)
    except ToolchainError as error:
        sys.exit(f"error: {error}")

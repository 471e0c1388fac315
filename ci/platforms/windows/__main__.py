"""Runs the examples and the tests in CPython for Windows, under wine.

It needs Debian 12 on x86-64, clang, and each version's headers from a CPython for Linux. It
installs nothing: wine, MinGW, Rust and the interpreters are unpacked into ~/.cache/slotshim-cross.
"""

from __future__ import annotations

import argparse
import platform
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable, Iterator, Sequence

from ci.platforms import debian
from ci.platforms.windows import checks, compat, interpreters, pragma, tools, wine
from ci.platforms.windows.builds import (
    ABI3,
    ABI3_WITH_DLL,
    ABI3T,
    ABI3T_WITHOUT_GIL,
    Builds,
    full_api,
)
from ci.platforms.windows.compilers import ClangCl, MinGW
from ci.report import Report
from python.toolchain import ToolchainError

SERIES = list(interpreters.EMBEDDED)
# The Python package ships the archive for MSVC.
QUICK = [["clang-cl", series, "abi3", "examples"] for series in (SERIES[0], SERIES[-1])]
PRAGMA = ["clang-cl", "abi3t", "pragma"]
QUICK.append(PRAGMA)


def matrix(builds: Builds, modules: Sequence[str]) -> Iterator[tuple[list[str], Callable[[], str]]]:
    """The words of each check's title, and the check."""
    name = builds.compiler.name
    for series in SERIES:
        for api in ABI3, full_api(series), ABI3_WITH_DLL, ABI3T:
            yield (
                [name, series, api.name, "examples"],
                partial(checks.examples, builds, api, series),
            )
        for api in ABI3, full_api(series):
            title = [name, series, api.name]
            yield [*title, "compat"], partial(compat.compare, builds, api, series)
            yield [*title, "behaviour"], partial(checks.behaviour, builds, api, series, modules)
    without_gil = interpreters.FREE_THREADED
    for what, check, api, series in [
        ("examples", checks.examples, ABI3T_WITHOUT_GIL, without_gil),
        ("refusal", checks.refusal, ABI3T, without_gil),
        ("refusal", checks.refusal, ABI3T_WITHOUT_GIL, SERIES[-1]),
    ]:
        yield [name, series, api.name, what], partial(check, builds, api, series)
    compiler = builds.compiler
    if isinstance(compiler, ClangCl):
        yield PRAGMA, lambda: pragma.check(compiler, builds.archive, builds.work)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m ci.platforms.windows", description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the checks whose titles have them all")
    parser.add_argument(
        "--module",
        action="append",
        choices=checks.MODULES,
        metavar="test_NAME",
        help="run only this module of tests/behaviour",
    )
    parser.add_argument(
        "--quick",
        action="store_true",
        help="run only the examples, in the oldest and the newest version, and the pragma",
    )
    options = parser.parse_args()
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        raise ToolchainError(f"this needs Debian {debian.HOST_SUITE} on x86-64")
    if not shutil.which("clang"):
        raise ToolchainError("found no clang; install it")

    wine.unpack()
    tools.unpack()
    report = Report()
    with wine.session():
        for compiler in ClangCl(), MinGW():
            with tempfile.TemporaryDirectory() as work:
                builds = Builds(compiler, Path(work))
                for title, check in matrix(builds, options.module or checks.MODULES):
                    if set(options.words) <= set(title) and (title in QUICK or not options.quick):
                        report.check(" ".join(title), check)
    return report.finish()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ToolchainError as error:
        sys.exit(f"error: {error}")

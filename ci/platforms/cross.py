"""Compiles the library for other platforms, and tests it on those that can run here.

Run by hand, on x86-64 Debian 12 with clang. It installs nothing: Debian's Rust, lld, qemu and the
foreign interpreters are unpacked into ~/.cache/slotshim-cross.
"""

from __future__ import annotations

import argparse
import platform
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable

from ci.platforms import headers
from ci.platforms.debian import HOST_SUITE, unpack
from ci.platforms.rust import Build, in_tools, unpack_rust
from ci.platforms.tests import Machine
from python.toolchain import ToolchainError, run

# Each target, and Debian's name for it if its programs can run here.
TARGETS = {
    "i686-unknown-linux-gnu": "i386",
    "aarch64-unknown-linux-gnu": "arm64",
    "x86_64-pc-windows-msvc": None,
    "aarch64-apple-darwin": None,
}
TOOLS = ["lld", "qemu-user-static", "mingw-w64-common"]


def attempt(name: str, check: Callable[[], str]) -> bool:
    try:
        print(f"  {name}: {check()}", flush=True)
    except ToolchainError as error:
        print(f"  {name}: FAILED\n{error}", flush=True)
        return False
    return True


def check_target(target: str, tools: Path, work: Path) -> bool:
    print(target, flush=True)
    architecture = TARGETS[target]
    machine = Machine(tools, target, architecture) if architecture else None
    build = Build(unpack_rust(), target, machine.compiler if machine else None)
    print(f"  library: compiled, {'static and shared' if machine else 'static'}", flush=True)

    def alignment() -> str:
        expected = headers.cpython_alignment(target, architecture, tools)
        headers.check_alignment(target, expected, machine.root if machine else None, work)
        build.check_alignment(expected, work)
        return f"{expected} in CPython, the header and the library"

    def msvc_mode() -> str:
        return f"{headers.check_msvc_mode(target, tools, work)} compilations, no warning"

    checks: dict[str, Callable[[], str]] = {"alignment": alignment}
    if "msvc" in target:
        checks["headers in clang's MSVC mode"] = msvc_mode
    if machine:
        checks["tests, full API"] = partial(machine.run_tests, build.folder, None, work)
        checks["tests, cp38-abi3"] = partial(machine.run_tests, build.folder, 8, work)
    results = [attempt(name, check) for name, check in checks.items()]
    if not machine:
        print("  tests: skipped, as this target's programs cannot be linked or run here")
    return all(results)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="*", help=f"part of a target's name: {', '.join(TARGETS)}")
    words = parser.parse_args().filter
    for word in words:
        if not any(word in target for target in TARGETS):
            parser.error(f"no target matches {word!r}; the targets are {', '.join(TARGETS)}")
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        raise ToolchainError(f"this needs Debian {HOST_SUITE} on x86-64")
    if not shutil.which("clang"):
        raise ToolchainError("found no clang; install it")

    tools = unpack("tools", HOST_SUITE, "amd64", TOOLS, alone=False)
    print(run([*in_tools(unpack_rust(), "rustc"), "--version"]), end="")
    passed = True
    for target in TARGETS:
        if any(word in target for word in words or [""]):
            with tempfile.TemporaryDirectory() as work:
                try:
                    passed &= check_target(target, tools, Path(work))
                except ToolchainError as error:
                    print(f"  FAILED\n{error}", flush=True)
                    passed = False
    return passed


if __name__ == "__main__":
    try:
        sys.exit(0 if main() else 1)
    except ToolchainError as error:
        sys.exit(f"error: {error}")

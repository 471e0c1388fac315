"""Runs the C tests in Debian's CPython for another architecture."""

from __future__ import annotations

import os
import shlex
from collections import Counter
from pathlib import Path

from python import toolchain
from ci.platforms.debian import CACHE, HOST_SUITE, unpack
from ci.platforms.rust import in_tools
from python.toolchain import ROOT, ToolchainError

PYTHON = "python3.11"


def script(path: Path, text: str) -> Path:
    path.write_text(f'#!/bin/sh\nexec {text} "$@"\n')
    path.chmod(0o755)
    return path


class Machine:
    """A foreign root folder, a C compiler for it, and a way to start its interpreter."""

    def __init__(self, tools: Path, target: str, architecture: str) -> None:
        packages = [PYTHON, f"lib{PYTHON}-dev", "libstdc++-12-dev"]
        self.root = unpack(
            f"python-{architecture}", HOST_SUITE, architecture, packages, alone=False
        )
        # These keep their paths from run to run, or cargo would build everything again.
        folder = CACHE / f"scripts-{architecture}"
        folder.mkdir(exist_ok=True)

        linker = script(folder / "ld.lld", shlex.join(in_tools(tools, "ld.lld")))
        clang = ["clang", f"--target={target}", f"--sysroot={self.root}", f"--ld-path={linker}"]
        self.compiler = script(folder / "cc", shlex.join(clang))

        # The script gives itself as argv[0], so that sys.executable can start child processes.
        if architecture == "i386":
            libraries = f"{self.root}/lib/i386-linux-gnu:{self.root}/usr/lib/i386-linux-gnu"
            loader = [f"{self.root}/lib/ld-linux.so.2", "--library-path", libraries, "--argv0"]
        else:
            loader = [f"{tools}/usr/bin/qemu-aarch64-static", "-L", str(self.root), "-0"]
        start = shlex.join(["env", f"PYTHONHOME={self.root / 'usr'}", *loader])
        program = shlex.quote(str(self.root / "usr/bin" / PYTHON))
        self.python = script(folder / "python", f'{start} "$0" {program}')

    def compile_tests(self, library: Path, limited: int | None, folder: Path) -> None:
        found = toolchain.describe(self.python)
        if isinstance(found, str):
            raise ToolchainError(f"cannot use {self.python}: {found}")
        os.environ["CC"] = shlex.quote(str(self.compiler))
        try:
            for source in sorted(ROOT.glob("tests/behaviour/c/*.c")):
                # SEP 200 promises that a consumer links nothing.
                link = limited or source.name != "consumer.c"
                toolchain.compile_extension(
                    source, folder, found, library if link else None, limited
                )
        finally:
            del os.environ["CC"]

    def run_tests(self, library: Path, limited: int | None, work: Path) -> str:
        """Runs every test module, and returns a summary with the reasons for skips."""
        folder = work / ("abi3" if limited else "full")
        self.compile_tests(library, limited, folder)
        command: list[str | Path] = ["env", f"PYTHONPATH={folder}", "PYTHONMALLOC=debug"]
        command += [f"SLOTSHIM_SHARED_LIBRARY={library / 'libslotshim.so'}"]
        command += [self.python, "-B", ROOT / "tests/behaviour/python/runner.py"]
        return run_modules(command)


def run_modules(command: list[str | Path]) -> str:
    """Passes each test module's name to the runner's command, and returns a summary."""
    lines, failures = [], []
    for module in sorted(ROOT.glob("tests/behaviour/python/test_*.py")):
        try:
            lines += toolchain.run([*command, module.stem]).splitlines()
        except ToolchainError as error:
            failures.append(str(error))
    cases = sum(int(line.split()[1]) for line in lines if line.startswith("ran "))
    if failures or not cases:
        raise ToolchainError("\n".join(failures) or "no test ran")
    skips = Counter(line.partition(": ")[2] for line in lines if line.startswith("skipped "))
    reasons = [f"\n    skipped {count}: {reason}" for reason, count in sorted(skips.items())]
    return f"{cases - sum(skips.values())} cases passed{''.join(reasons)}"

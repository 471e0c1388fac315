"""Debian's MinGW-w64 and lld in a private folder, and the import libraries that they make."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Sequence

from ci.platforms import debian
from ci.platforms.rust import in_tools
from python.toolchain import run

ROOT = debian.CACHE / "windows-tools"
PACKAGES = ["g++-mingw-w64-x86-64-win32", "mingw-w64-tools", "lld"]


def unpack() -> None:
    debian.unpack(ROOT.name, debian.HOST_SUITE, "amd64", PACKAGES, alone=False)


def command(program: str) -> list[str]:
    return in_tools(ROOT, program)


def script(path: Path, words: Sequence[str]) -> Path:
    """Makes a command into a single program, which is what cargo takes as a linker."""
    path.write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
    path.chmod(0o755)
    return path


def exports(dll: Path) -> dict[str, bool]:
    """Each plain C name that a DLL exports, and whether it is data."""
    listing = run([*command("gendef"), "-", dll]).partition("EXPORTS\n")[2]
    rows = [line.partition(";")[0].split() for line in listing.splitlines()]
    return {row[0]: "DATA" in row for row in rows if row and row[0].isidentifier()}


def import_library(dll: str, names: dict[str, bool], output: Path) -> None:
    """Writes an import library in Microsoft's format, which GNU ld reads too."""
    definition = output.with_suffix(".def")
    rows = [name + " DATA" * is_data for name, is_data in names.items()]
    definition.write_text("\n".join([f"LIBRARY {dll}", "EXPORTS", *rows, ""]))
    run([*command("lld-link"), "/machine:x64", f"/def:{definition}", f"/out:{output}"])

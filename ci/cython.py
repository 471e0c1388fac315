"""Fetches releases of Cython into target/, and runs them."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path

from python import toolchain

VERSIONS_HEADER = toolchain.ROOT / "include" / "slotshim" / "cython" / "versions.h"


def tested_versions() -> list[str]:
    """The releases that slotshim_cython.h lets run without the GIL, oldest first."""
    listed = re.findall(r"SLOTSHIM_CYTHON_0x(\w{6})F0", VERSIONS_HEADER.read_text("utf-8"))
    return [".".join(map(str, bytes.fromhex(digits))) for digits in sorted(listed)]


def fetch(version: str) -> Path:
    folder = toolchain.ROOT / "target" / "cython" / f"{version}-{sys.implementation.cache_tag}"
    if not folder.is_dir():
        partial = folder.with_name(f"{folder.name}-{os.getpid()}")
        options = ["--quiet", "--no-compile", f"--target={partial}"]
        toolchain.run([sys.executable, "-m", "pip", "install", *options, f"cython=={version}"])
        partial.rename(folder)
    return folder


def translate(version: str, source: Path, output: Path, *options: str) -> Path:
    """Turns a .pyx file into C, or with `--cplus` into C++."""
    output.parent.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "cython", *options, str(source), "-o", str(output)]
    toolchain.run(command, output.parent, {**os.environ, "PYTHONPATH": str(fetch(version))})
    return output

#!/usr/bin/env python3
"""Builds the examples once, and runs those binaries in every CPython found, with the GIL or not."""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from python import toolchain  # noqa: E402

ROW = "{:<10} {:<10} {:<12} {}"


def run_everywhere(script: str, row: str, pythons: list[toolchain.Python], folder: Path) -> bool:
    """Fills in a row for each interpreter, and returns whether the script worked in all."""
    environment, worked = {**os.environ, "PYTHONPATH": str(folder)}, True
    for python in pythons:
        try:
            printed = toolchain.run([python.path, HERE / script], environment=environment)
            print(row.format(python.label, *printed.split(), "ok"))
        except toolchain.ToolchainError as error:
            worked = False
            print(f"{python.label:<10} FAILED\n{error}")
    return worked


def main(folder: Path) -> bool:
    pythons = toolchain.find_pythons()
    host = next((python for python in pythons if python.has_headers), None)
    host = host or toolchain.abi3_host(pythons)  # This says what is missing.
    library = toolchain.build_library()
    floor = pythons[0].minor
    sources = sorted(HERE.glob("*.c"))
    for source in sources:
        toolchain.compile_extension(source, folder, host, library, limited=floor, abi3t=True)
    names = ", ".join(source.stem for source in sources)
    print(f"Built once, as cp3{floor}-abi3.abi3t: {names}\n")
    for python in list(pythons):
        if toolchain.WINDOWS and python.free_threaded != host.free_threaded:
            print(f"Skipped {python.label}: on Windows it has another DLL")
            pythons.remove(python)
    print(ROW.format("version", "PEP 697", "slot arrays", "result"))
    used = run_everywhere("use.py", ROW, pythons, folder)
    print("\nThe README's example:")
    return run_everywhere("readme.py", "{:<10} {}", pythons, folder) and used


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(0 if main(Path(temporary)) else 1)
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")

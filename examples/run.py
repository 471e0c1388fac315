#!/usr/bin/env python3
"""Builds the examples once, and runs those binaries in every CPython found, with the GIL or not."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from ci import toolchain  # noqa: E402

ROW = "{:<10} {:<10} {:<12} {}"


def run_in(python: toolchain.Python, folder: Path) -> bool:
    """Prints the interpreter's row, and returns whether the examples worked."""
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    command = [str(python.path), str(HERE / "use.py")]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode == 0:
        print(ROW.format(python.label, *done.stdout.split(), "ok"))
    else:
        print(ROW.format(python.label, "", "", f"FAILED ({done.returncode})\n{done.stderr}"))
    return done.returncode == 0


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
    print(ROW.format("version", "PEP 697", "slot arrays", "result"))
    results = []
    for python in pythons:
        if toolchain.WINDOWS and python.free_threaded != host.free_threaded:
            print(ROW.format(python.label, "", "", "skipped: on Windows it has another DLL"))
        else:
            results.append(run_in(python, folder))
    return all(results)


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(0 if main(Path(temporary)) else 1)
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")

"""Prepares the interpreters for CI. Usage: prepare.py require|numpy"""

from __future__ import annotations

import sys

import toolchain

REQUIRED = ("3.8", "3.9", "3.10", "3.11", "3.12", "3.13")
EXTRA = ("3.14", "3.15", "3.9d", "3.11d", "3.15d")
NUMPY = {"3.8": "1.24.4", "3.11": "2.2.6", "3.13": "2.2.6"}


def series(python: toolchain.Python) -> str:
    return f"3.{python.minor}" + "t" * python.free_threaded + "d" * python.debug


def require() -> None:
    found = {series(python) for python in toolchain.find_pythons() if python.has_headers}
    for name in EXTRA:
        if name not in found:
            print(f"{'!' * 20} WARNING: CPython {name} is missing and is NOT TESTED {'!' * 20}")
    missing = [name for name in REQUIRED if name not in found]
    if missing:
        raise toolchain.ToolchainError(f"CI needs CPython {', '.join(missing)}, with headers")


def numpy() -> None:
    """Installs NumPy where the tests look for optional packages."""
    for python in toolchain.find_pythons():
        version = NUMPY.get(series(python))
        site = toolchain.ROOT / "target" / "site" / python.label
        if version and not (site / f"numpy-{version}.dist-info").is_dir():
            options = ["--only-binary=:all:", f"--python-version=3.{python.minor}", "--upgrade"]
            install = [sys.executable, "-m", "pip", "install", f"--target={site}", *options]
            toolchain.run([*install, f"numpy=={version}"])
            toolchain.run([python.path, "-c", "import numpy"], cwd=site)


if __name__ == "__main__":
    try:
        {"require": require, "numpy": numpy}[sys.argv[1]]()
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")

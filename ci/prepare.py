"""Prepares CI. Usage: prepare.py require|reference|numpy|neighbours"""

from __future__ import annotations

import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Callable, Sequence

from python import toolchain

REQUIRED = ("3.8", "3.9", "3.10", "3.11", "3.12", "3.13", "3.14", "3.15")
REFERENCE = "3.15"
EXTRA = ("3.9d", "3.11d", "3.15d")
NUMPY = {"3.8": "1.24.4", "3.11": "2.2.6", "3.13": "2.2.6"}
# The packages whose headers tests/headers/neighbours.rs includes.
NEIGHBOURS = ("mypy-0.971", "mypy-1.15.0", "mypy-2.5.0", "numpy-1.24.4", "nanobind-3.1.0")


def series(python: toolchain.Python) -> str:
    return f"3.{python.minor}" + "t" * python.free_threaded + "d" * python.debug


def require(required: Sequence[str] = REQUIRED, extra: Sequence[str] = EXTRA) -> None:
    found = {series(python) for python in toolchain.find_pythons() if python.has_headers}
    for name in extra:
        if name not in found:
            print(f"{'!' * 20} WARNING: CPython {name} is missing and is NOT TESTED {'!' * 20}")
    missing = [name for name in required if name not in found]
    if missing:
        raise toolchain.ToolchainError(f"CI needs CPython {', '.join(missing)}, with headers")


def reference() -> None:
    """Without this version, the tests skip every comparison with it and still pass."""
    require([REFERENCE], [])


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


def neighbours() -> None:
    """Unpacks the headers of each package's wheel. Nothing in the wheels is run."""
    # Every one of the packages has a wheel for this platform, and their headers suit any.
    options = ["--only-binary=:all:", "--python-version=3.10", "--platform=manylinux2014_x86_64"]
    for package in NEIGHBOURS:
        folder = toolchain.ROOT / "target" / "neighbours" / package
        if folder.is_dir():
            continue
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
            download = [sys.executable, "-m", "pip", "download", "--no-deps", "--dest", temporary]
            toolchain.run([*download, *options, package.replace("-", "==")])
            (wheel,) = Path(temporary).glob("*.whl")
            with zipfile.ZipFile(wheel) as archive:
                headers = [name for name in archive.namelist() if name.endswith(".h")]
                archive.extractall(Path(temporary, "headers"), headers)
            Path(temporary, "headers").rename(folder)


if __name__ == "__main__":
    try:
        actions: list[Callable[[], None]] = [require, reference, numpy, neighbours]
        {action.__name__: action for action in actions}[sys.argv[1]]()
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")

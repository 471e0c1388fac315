"""The interpreters and the few commands that all the pytest suites use."""

import os
import sys
import zipfile

import pytest

from python import toolchain
from python.toolchain import ROOT

PYTHONS = toolchain.find_pythons()
WITH_GIL = [python for python in PYTHONS if not python.free_threaded]
FREE_THREADED = [python for python in PYTHONS if python.free_threaded]
TEMPLATES = ROOT / "examples" / "templates"
# Ends a program that has deadlocked.
WATCHDOG_SECONDS = 1800

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's tools")
unix_only = pytest.mark.skipif(toolchain.WINDOWS, reason="it needs a Unix compiler and shell")


def on_each(pythons, lacking="found no such CPython"):
    """Runs a test once for each interpreter, as its argument `python`."""
    cases = [pytest.param(python, id=python.label) for python in pythons]
    none = pytest.param(None, marks=pytest.mark.skip(reason=lacking))
    return pytest.mark.parametrize("python", cases or [none])


def run(*command, cwd=ROOT, base=os.environ, with_stderr=False, **variables):
    """Runs a program, which must succeed, with these environment variables added to `base`."""
    environment = {**base, **{name: str(value) for name, value in variables.items()}}
    return toolchain.run(command, cwd, environment, WATCHDOG_SECONDS, with_stderr).strip()


def describe(path):
    python = toolchain.describe(path)
    assert not isinstance(python, str), f"cannot use {path}: {python}"
    return python


def audit_abi(binary, floor="3.8"):
    """A wheel or an extension imports only what its floor has. A wheel's tag gives its floor."""
    assumed = [] if binary.suffix == ".whl" else [f"--assume-minimum-abi3={floor}"]
    run(sys.executable, "-m", "abi3audit", "--strict", *assumed, binary)


def only_wheel(folder, *tags):
    """The one wheel in a folder, which must have this Python tag and ABI tag."""
    (wheel,) = folder.glob("*.whl")
    assert wheel.name.split("-")[2:4] == list(tags), wheel.name
    return wheel


def unzip(wheel, folder):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


def defined_symbols(binary, table="--dynamic"):
    return sorted(run("nm", table, "--defined-only", "--just-symbols", binary).split())

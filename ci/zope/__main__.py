"""Builds zope.interface's C module once for cp38-abi3, and runs its tests in every CPython.

Needs `abi3audit` in the interpreter that runs it, and a package index.
"""

from __future__ import annotations

import sys
import tempfile
from functools import partial
from pathlib import Path

from python import toolchain
from ci.dropin.building import build_shim, fetch
from ci.dropin.environment import PINS, Environment
from ci.report import Report, Skip
from python.toolchain import Python, ToolchainError
from ci.zope import edits

# This release supports 3.11 and later, but its Python code still runs on 3.8.
PIN = (
    "zope.interface==8.7"
    " --hash=sha256:0b47b62e8d0d99b24bcdd32f4f2120425e5019c3bee2ad69a0e1d75737487a96"
)
SUITE = Path(__file__).resolve().with_name("suite.py")
# The module's own code sets off these warnings.
TOLERATED = ["-Wno-unused-parameter", "-Wno-missing-field-initializers", "-Wno-cast-function-type"]


class Checkout:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.site = folder / "src"
        self.source = self.site / "zope" / "interface" / "_zope_interface_coptimizations.c"
        self.binary = self.source.with_suffix(".abi3.so")

    def fetch(self) -> None:
        """Unpacks the source, and installs beside it the packages that its tests import."""
        python = toolchain.describe(Path(sys.executable))
        if isinstance(python, str):
            raise ToolchainError(f"cannot use {sys.executable}: {python}")
        environment = Environment.create(python, self.folder / "venv", ["setuptools"])
        options = ["--no-deps", "--only-binary=:all:", "-c", str(PINS), f"--target={self.site}"]
        environment.pip("install", *options, "zope.event", "zope.testing")
        archive = fetch(PIN, environment, self.folder / "download")
        unpack = ["tar", "-xf", str(archive), "--strip-components=1", "--no-same-owner"]
        toolchain.run(unpack, cwd=self.folder)

    def build(self, host: Python) -> str:
        self.source.write_text(edits.apply(self.source.read_text("utf-8")), "utf-8")
        build_shim(self.folder)
        toolchain.compile_extension(
            self.source, self.source.parent, host, self.folder, limited=8, flags=TOLERATED
        )
        return f"{len(edits.EDITS)} replacements, with the headers of {host.label}"

    def audit(self) -> None:
        options = ["--strict", "--assume-minimum-abi3=3.8"]
        toolchain.run([sys.executable, "-m", "abi3audit", *options, self.binary])

    def test(self, python: Python) -> str:
        if python.free_threaded:
            raise Skip("free-threaded builds have no abi3")
        # With PURE_PYTHON=0, the package and the tests' subprocesses cannot do without the binary.
        variables = ["env", "PURE_PYTHON=0", f"PYTHONPATH={self.site}"]
        return toolchain.run([*variables, python.path, "-S", SUITE, self.binary], self.site).strip()


def main(folder: Path) -> int:
    report, checkout, pythons = Report(), Checkout(folder), toolchain.find_pythons()
    build = partial(checkout.build, toolchain.abi3_host(pythons))
    is_fetched = report.check("the pinned source is fetched", checkout.fetch)
    if is_fetched and report.check("the C module builds for cp38-abi3", build):
        report.check("abi3audit --strict", checkout.audit)
        for python in pythons:
            report.check(f"its tests on {python.label}", partial(checkout.test, python))
    return report.finish()


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(main(Path(temporary).resolve()))
    except ToolchainError as error:
        sys.exit(f"error: {error}")

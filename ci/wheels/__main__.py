"""Builds slotshim's wheel, and uses it as an extension's author would.

Needs `build`, `abi3audit` and `auditwheel` in the interpreter that runs it, and a package index
for the backends in wheels/backends.txt.
"""

from __future__ import annotations

import sys
import tempfile
from functools import partial
from pathlib import Path

from python import toolchain
from ci.report import Report
from ci.wheels import abi3t, compat, linking, package, templates
from ci.wheels.workshop import Workshop


def main(folder: Path) -> int:
    report, shop = Report(), Workshop(folder)
    for python in shop.free_threaded:
        report.skip(f"the abi3 checks on {python.label}", "free-threaded builds have no abi3")
    if report.check("a virtual environment", shop.set_up) and package.install(report, shop):
        for title, action in {**package.CHECKS, **linking.CHECKS}.items():
            report.check(title, partial(action, shop))
        templates.check(report, shop)
        abi3t.check(report, shop)
        compat.check(report, shop)
    return report.finish()


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(main(Path(temporary).resolve()))
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")

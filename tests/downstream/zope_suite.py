"""Runs zope.interface's tests, and checks that they used the binary. Usage: suite.py BINARY"""

from __future__ import annotations

import sys
import unittest
from importlib import import_module
from pathlib import Path

# What each Python module takes from the C module. It has a fallback of its own for each.
TAKEN = {
    "adapter": ["LookupBase", "VerifyingBase"],
    "declarations": ["ClassProvidesBase", "implementedBy", "providedBy"],
    "interface": ["InterfaceBase", "SpecificationBase"],
}
FEWEST_TESTS = 1300


def require_in_use(binary: Path) -> None:
    compiled = import_module("zope.interface._zope_interface_coptimizations")
    if compiled.__file__ != str(binary):
        sys.exit(f"the C module is {compiled.__file__}")
    for module, names in TAKEN.items():
        user = import_module(f"zope.interface.{module}")
        for name in names:
            if getattr(user, name) is not getattr(compiled, name):
                sys.exit(f"{module}.{name} is not the C module's")


def main(binary: Path) -> None:
    tests = unittest.defaultTestLoader.discover(str(binary.parent), top_level_dir=".")
    result = unittest.TextTestRunner().run(tests)
    require_in_use(binary)
    if not result.wasSuccessful() or result.testsRun < FEWEST_TESTS:
        sys.exit(1)
    reasons = "; ".join(sorted({reason for _, reason in result.skipped}))
    print(f"{result.testsRun:,} tests, of which {len(result.skipped)} are skipped ({reasons})")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Runs pytest, and reports the outcomes and what the same process had loaded when they ended.

Usage: witness.py REPORT IN_USE PYTEST_ARGUMENT...

It runs in the interpreter under test, and imports nothing from its neighbours.
"""

from __future__ import annotations

import importlib
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any


class Tally:
    """A pytest plugin that counts the passes, and the skips for each reason."""

    def __init__(self) -> None:
        self.passed = 0
        self.skips: Counter[str] = Counter()

    def pytest_collectreport(self, report: Any) -> None:
        if report.skipped:
            self.skips[f"{report.nodeid}: {report.longrepr[2]}"] += 1

    def pytest_runtest_logreport(self, report: Any) -> None:
        if report.skipped and hasattr(report, "wasxfail"):
            self.skips[f"expected to fail: {report.wasxfail or report.nodeid}"] += 1
        elif report.skipped:
            self.skips[report.longrepr[2].replace("Skipped: ", "", 1)] += 1
        elif report.passed and report.when == "call":
            self.passed += 1


def holds(expression: str) -> bool:
    """Evaluates an expression over the modules that are loaded already."""
    try:
        return bool(eval(expression, dict(sys.modules)))
    except (AttributeError, NameError):
        return False


def main() -> int:
    report, in_use, *arguments = sys.argv[1:]
    # A script's folder comes first on the path, where its files could hide a project's modules.
    sys.path[:] = [entry for entry in sys.path if Path(entry) != Path(__file__).parent]
    tally = Tally()
    status = importlib.import_module("pytest").main(arguments, plugins=[tally])
    files = {name: getattr(module, "__file__", None) for name, module in list(sys.modules.items())}
    facts = {
        "passed": tally.passed,
        "skips": tally.skips,
        "loaded": {name: file for name, file in files.items() if isinstance(file, str)},
        "in_use": holds(in_use),
    }
    Path(report).write_text(json.dumps(facts))
    return int(status)


if __name__ == "__main__":
    sys.exit(main())

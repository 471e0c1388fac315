"""Runs pytest, and reports the outcomes and what the same process had loaded when they ended.

Usage: witness.py REPORT IN_USE PYTEST_ARGUMENT...

A failed test is only reported. With --drift=SECONDS among the arguments, it also looks for leaks
in each test that takes less than that.
It runs in the interpreter under test, and imports nothing from its neighbours.
"""

from __future__ import annotations

import array
import filecmp
import gc
import importlib
import json
import random
import sys
from pathlib import Path
from typing import Any

REPEATS = 3


def name_of(test: Any) -> str:
    """The name of a test or its report, which does not depend on where it is installed."""
    return f"{Path(test.location[0]).name}::{test.nodeid.partition('::')[2]}"


class Tally:
    """A pytest plugin that notes which tests pass, and why the others fail or are skipped."""

    def __init__(self) -> None:
        self.passed: list[str] = []
        self.failed: dict[str, str] = {}
        self.skipped: dict[str, str] = {}

    def pytest_collectreport(self, report: Any) -> None:
        if report.skipped:
            self.skipped[report.nodeid] = f"{report.nodeid}: {report.longrepr[2]}"
        elif report.failed:
            self.failed[report.nodeid] = report.longreprtext

    def pytest_runtest_logreport(self, report: Any) -> None:
        name = name_of(report)
        if report.failed:
            self.failed[name] = report.longreprtext
        elif report.skipped and hasattr(report, "wasxfail"):
            self.skipped[name] = f"expected to fail: {report.wasxfail or report.nodeid}"
        elif report.skipped:
            self.skipped[name] = report.longrepr[2].replace("Skipped: ", "", 1)
        elif report.when == "call":
            self.passed.append(name)


class Drift:
    """A pytest plugin that repeats each test, and notes how many references every repeat gains.

    It needs a debug build. A cache fills once, so only what all repeats have in common counts.
    """

    def __init__(self) -> None:
        self.gains: dict[str, int] = {}

    def pytest_addoption(self, parser: Any) -> None:
        parser.addoption("--drift", type=float, default=0.0)

    def pytest_runtest_makereport(self, item: Any, call: Any) -> None:
        # For a unittest case, pytest keeps the exceptions in the item.
        has_passed = call.when == "call" and not (call.excinfo or vars(item).get("_excinfo"))
        if has_passed and call.duration < item.config.getoption("drift"):
            gains = self.repeat(item)
            if gains:
                self.gains[name_of(item)] = max(min(gains), 0) or min(max(gains), 0)

    def repeat(self, item: Any) -> list[int]:
        """What each repeat gains, or nothing if the test cannot be repeated."""
        totals = array.array("q", [0] * (1 + REPEATS))
        gc.freeze()  # so that a collection looks only at this test's objects
        for index in range(len(totals)):
            random.seed(0)
            try:
                item.runtest()
            except BaseException:
                return []
            if vars(item).pop("_excinfo", None):
                return []
            filecmp.clear_cache()  # It grows with each comparison, up to a limit.
            gc.collect()
            sys._clear_type_cache()
            totals[index] = sys.gettotalrefcount()
        return [after - before for before, after in zip(totals, totals[1:])]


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
    tally, drift = Tally(), Drift()
    status = importlib.import_module("pytest").main(arguments, plugins=[tally, drift])
    files = {name: getattr(module, "__file__", None) for name, module in list(sys.modules.items())}
    facts = {
        **vars(tally),
        "drift": drift.gains,
        "has_gil": getattr(sys, "_is_gil_enabled", lambda: True)(),
        "loaded": {name: file for name, file in files.items() if isinstance(file, str)},
        "in_use": holds(in_use),
    }
    Path(report).write_text(json.dumps(facts))
    return 0 if tally.failed and status == 1 else int(status)


if __name__ == "__main__":
    sys.exit(main())

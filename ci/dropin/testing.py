"""Runs a built project's own tests, through witness.py."""

from __future__ import annotations

import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from ci.dropin.building import Build

WITNESS = Path(__file__).resolve().with_name("witness.py")


@dataclass(frozen=True)
class Outcome:
    passed: int
    # How many tests were skipped for each reason.
    skips: dict[str, int]
    # The file of each module in the test process.
    loaded: dict[str, str]
    in_use: bool


def run_tests(build: Build) -> Outcome:
    """Raises if a test fails."""
    project, report = build.project, build.source.with_name("report.json")
    # pytest puts the tests' parent folder on the path, so the package's source must not be there.
    for name in {module.split(".")[0] for module in project.extensions}:
        shutil.rmtree(build.source / name, ignore_errors=True)
    # A project's `addopts` asks for plugins that only report, such as coverage.
    arguments = ["-q", "--tb=short", "-o", "addopts=", "-p", "no:cacheprovider", *project.tests]
    for omission in project.omissions_on(build.environment.python.minor):
        arguments += omission.arguments
    build.environment.run(
        WITNESS,
        report,
        project.in_use or "True",
        *arguments,
        cwd=build.source,
        # The environment also holds other projects' tools.
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
    )
    return Outcome(**json.loads(report.read_text()))

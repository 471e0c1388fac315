"""Upgrades published extensions with static classes, and runs their own tests.

After the command alone, each is built for its oldest and its newest CPython, and probed for leaks
on a debug build. Some also become one cp38-abi3.abi3t wheel. It needs what ci.dropin needs, and the
parser and abi3audit from ci/requirements.txt.
"""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from python import toolchain
from ci.dropin import building, choosing, proving
from ci.dropin.environment import Environment
from ci.dropin.testing import run_tests
from ci.report import Report, Skip, expect
from python.toolchain import Python, ToolchainError
from ci.upgrade import porting, wheel
from ci.upgrade.subjects import SUBJECTS, Subject

PROBE = Path(__file__).resolve().with_name("probe.py")


class Bench:
    """The interpreters, their tools and the library, which all subjects share."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.pythons = toolchain.find_pythons()
        self.releases = choosing.usable(
            [p for p in self.pythons if not p.debug and not p.free_threaded]
        )
        self.shim = replace(building.build_shim(folder), is_forced=False)
        self._tools: dict[int, Environment] = {}

    def tools(self, minor: int) -> Environment:
        if minor not in self.releases:
            raise Skip(f"found no CPython 3.{minor} that fits")
        if minor not in self._tools:
            python, tools = self.releases[minor], ["pytest", "setuptools", "typing-extensions"]
            self._tools[minor] = Environment.create(python, self.folder / python.label, tools)
        return self._tools[minor]


class Trial:
    """The checks of one subject."""

    def __init__(self, bench: Bench, subject: Subject) -> None:
        self.bench, self.subject, self.project = bench, subject, subject.project
        self.folder = bench.folder / self.project.label
        fitting = [minor for minor in bench.releases if minor >= self.project.oldest]
        self.oldest = min(fitting, default=self.project.oldest)

    def upgrade(self) -> str:
        tools = self.bench.tools(self.oldest)
        self.archive = building.fetch(self.project.requirement, tools, self.folder)
        return porting.upgrade(self.subject, self.archive, self.folder / "upgraded")

    def build(self, environment: Environment) -> building.Build:
        folder = self.folder / environment.python.label
        shutil.copytree(self.folder / "upgraded", folder / "source")
        return building.install(self.project, environment, self.bench.shim, folder)

    def probe(self, build: building.Build, classes: tuple[str, ...]) -> float:
        """Returns how many references each round of the workload leaks."""
        report = build.source.with_name("drift")
        build.environment.run("-I", PROBE, report, self.subject.workload, *classes, cwd=self.folder)
        return float(report.read_text())

    def test(self, build: building.Build) -> str:
        self.probe(build, self.subject.classes)
        outcome = run_tests(build)
        proving.prove_tested(build, outcome)
        skips = [f"skipped {count}: {reason}" for reason, count in outcome.skips.items()]
        summary = f"{len(self.subject.classes)} heap classes, {outcome.passed} tests"
        return "\n        ".join([summary, *skips])

    def test_on(self, minor: int) -> str:
        return self.test(self.build(self.bench.tools(minor)))

    def drift(self) -> str:
        pythons = [p for p in self.bench.pythons if p.debug and p.has_headers]
        # Before 3.10 pip needs distutils, which Debian's debug builds may lack.
        pythons = [p for p in pythons if p.minor >= 10 and not p.free_threaded]
        if not pythons:
            raise Skip("found no debug build of 3.10 or later with headers")
        # From 3.12, immortal objects hide some leaks, so the oldest is the strictest.
        python = pythons[0]
        debug = self.bench.tools(python.minor).branch(self.folder / "debug", python)
        drift = self.probe(self.build(debug), self.subject.classes)
        if not drift:
            return f"none on {python.label}"
        original = building.build(self.project, self.archive, debug, None, self.folder / "original")
        expect(drift, self.probe(original, ()))
        return f"none added on {python.label}; the original leaks {drift:g} a round too"

    def build_wheel(self) -> str:
        subject, folder = self.subject, self.folder / "abi3t"
        summary = porting.upgrade(subject, self.archive, folder / "source", "--abi3t")
        lines = porting.edit(folder / "source" / subject.files[0], subject.abi3t or ())
        self.wheel = wheel.build(
            self.project, self.bench.tools(self.oldest), self.bench.shim, folder
        )
        audit = [sys.executable, "-m", "abi3audit", "--strict", "--assume-minimum-abi3=3.8"]
        toolchain.run([*audit, self.wheel])
        return f"{lines} lines of C by a person; {summary}"

    def test_wheel(self, python: Python) -> str:
        build = wheel.install(self.project, self.wheel, self.bench.tools(self.oldest), python)
        return self.test(build)

    def run(self, report: Report, quick: bool) -> None:
        label = self.project.label
        if not report.check(f"{label} ({self.project.make})", self.upgrade):
            return
        if quick:
            report.skip(f"{label} on 3.{self.project.whole[-1]}", "it is not in the quick subset")
        for minor in self.project.whole[: 1 if quick else None]:
            report.check(f"{label} on 3.{minor}", partial(self.test_on, minor))
        report.check(f"{label}: reference drift", self.drift)
        if self.subject.abi3t is None or not report.check(f"{label}: abi3t", self.build_wheel):
            return
        pythons = [p for p in self.bench.pythons if p.minor >= self.project.oldest and not p.debug]
        ends = [p for p in pythons if p.free_threaded or p.minor in self.project.whole]
        if not any(python.free_threaded for python in ends):
            report.skip(f"{label}: the wheel without the GIL", "found no free-threaded CPython")
        for python in ends[-1:] if quick else ends:
            report.check(f"{label}: the wheel on {python.label}", partial(self.test_wheel, python))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="run the subset that CI runs")
    parser.add_argument("only", nargs="*", help="the names of projects")
    arguments, report = parser.parse_args(), Report()
    unknown = set(arguments.only) - {subject.project.name for subject in SUBJECTS}
    if unknown:
        parser.error(f"{min(unknown)} is not in ci/upgrade/subjects.py")
    with tempfile.TemporaryDirectory() as temporary:
        bench = Bench(Path(temporary).resolve())
        for subject in SUBJECTS:
            if arguments.quick and not subject.quick:
                report.skip(subject.project.label, "it is not in the quick subset")
            elif not arguments.only or subject.project.name in arguments.only:
                Trial(bench, subject).run(report, arguments.quick)
    return report.finish()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ToolchainError as error:
        sys.exit(f"error: {error}")

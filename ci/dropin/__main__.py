"""Builds published extensions, unchanged, with `-include slotshim.h`, and runs their own tests.

It proves that each binary was compiled with the header, holds the library where it must, and was
the one that the tests loaded. It needs Linux, pip's package index, C and C++ compilers, binutils
and tar.
"""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ci.dropin import building, choosing, controls, proving
from ci.dropin.environment import Environment
from ci.dropin.projects import Project
from ci.dropin.testing import run_tests
from python.toolchain import Python, ToolchainError


class Check:
    """One run. Making it installs the tools and fetches the projects."""

    def __init__(
        self, jobs: list[tuple[Project, Python]], folder: Path, pool: ThreadPoolExecutor
    ) -> None:
        self.folder = folder
        self.shim = building.build_shim(folder)

        def prepare(python: Python) -> Environment:
            tools = {tool for project, p in jobs if p == python for tool in project.tools}
            tools |= {"pytest", "setuptools"}
            return Environment.create(python, folder / python.label, tools)

        def fetch(project: Project, python: Python) -> Path:
            return building.fetch(
                project.requirement, self.environments[python], folder / project.label
            )

        pythons = list({python for _, python in jobs})
        self.environments = dict(zip(pythons, pool.map(prepare, pythons)))
        one_each = {project.label: (project, python) for project, python in jobs}
        self.archives = dict(zip(one_each, pool.map(lambda job: fetch(*job), one_each.values())))

    def build(self, project: Project, python: Python, plain: bool = False) -> building.Build:
        folder = self.folder / project.label / (python.label + "-plain" * plain)
        archive, environment = self.archives[project.label], self.environments[python]
        return building.build(project, archive, environment, None if plain else self.shim, folder)

    def without_slotshim(self, project: Project, python: Python) -> str:
        try:
            build = self.build(project, python, plain=True)
            proving.prove_tested(build, run_tests(build))
        except ToolchainError as error:
            return "It fails without slotshim too:\n" + "\n".join(str(error).splitlines()[-15:])
        return "It passes without slotshim."

    def try_project(self, project: Project, python: Python) -> bool:
        """Prints the project's row, and returns whether it passed."""
        row = f"{project.label:<20} {project.make:<23} {python.label:<8}"
        start = time.monotonic()
        try:
            build = self.build(project, python)
            proving.prove_build(build, self.shim)
            outcome = run_tests(build)
            proving.prove_tested(build, outcome)
        except ToolchainError as error:
            print(f"{row} FAILED\n{error}\n{self.without_slotshim(project, python)}", flush=True)
            return False
        lines = [f"{row} ok: {outcome.passed} tests in {time.monotonic() - start:.0f} s"]
        lines += [f"skipped {count}: {reason}" for reason, count in outcome.skips.items()]
        lines += [f"added {flag}, as docs/limits.md asks" for flag in project.flags]
        for omission in project.omissions_on(python.minor):
            lines.append(f"left out ({' '.join(omission.arguments)}): {omission.reason}")
        print("\n    ".join(lines), flush=True)
        return True

    def try_controls(self, python: Python) -> bool:
        row = f"{'controls':<20} {'spoilt builds':<23} {python.label:<8}"
        archive, environment = self.archives[controls.PROJECT.label], self.environments[python]
        try:
            controls.check_controls(archive, environment, self.shim, self.folder / "controls")
        except ToolchainError as error:
            print(f"{row} FAILED\n{error}", flush=True)
            return False
        print(f"{row} ok: each was refused", flush=True)
        return True


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="run the subset that CI runs")
    parser.add_argument(
        "--jobs", type=int, default=os.cpu_count() or 1, help="how many builds run at once"
    )
    parser.add_argument(
        "only",
        nargs="*",
        help="projects, as msgpack or msgpack-1.1.1, and versions of CPython, as 3.12",
    )
    return parser


def main() -> bool:
    arguments = make_parser().parse_args()
    if not sys.platform.startswith("linux"):
        raise ToolchainError("this check runs on Linux")
    jobs = choosing.choose_jobs(arguments.only, arguments.quick)
    if not jobs:
        raise ToolchainError("no interpreter fits a project; set SLOTSHIM_PYTHONS")
    hosts = [p for project, p in jobs if project is controls.PROJECT and p.minor < 15][:1]
    if not hosts:
        print(f"skipped the controls: they need {controls.PROJECT.name} on a version before 3.15")
    start = time.monotonic()
    pool = ThreadPoolExecutor(max(arguments.jobs, 1))
    with tempfile.TemporaryDirectory() as temporary, pool:
        check = Check(jobs, Path(temporary).resolve(), pool)
        futures = [pool.submit(check.try_project, *job) for job in jobs]
        futures += [pool.submit(check.try_controls, python) for python in hosts]
        try:
            results = [future.result() for future in futures]
        finally:
            # After an interrupt, the pool would otherwise go on with the queue.
            for future in futures:
                future.cancel()
    print(f"took {time.monotonic() - start:.0f} s")
    print(f"dropin: {results.count(True)} passed, {results.count(False)} failed")
    return all(results)


if __name__ == "__main__":
    try:
        sys.exit(0 if main() else 1)
    except ToolchainError as error:
        sys.exit(f"error: {error}")

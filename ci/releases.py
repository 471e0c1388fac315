"""Builds each earlier release from history, and checks that today's keeps its promises to it.

Programs that were written or built for the release must work with today's library, and copies of
both must understand each other in one process, whichever comes first.
"""

from __future__ import annotations

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from python import toolchain
from python.toolchain import ROOT, Python

RELEASES = ["d3bacbd", "ce8b1d7"]
FOLDER = ROOT / "target" / "releases"
CASES = ROOT / "tests" / "behaviour" / "python"


@dataclass(frozen=True)
class Release:
    """A source tree, and the folder with the libraries that were built from it."""

    tree: Path
    library: Path

    def test_source(self, name: str) -> Path:
        """Releases keep the test extensions in different folders."""
        (source,) = self.tree.glob(f"tests/**/c/{name}.c")
        return source


def check_out(commit: str) -> Release:
    tree = FOLDER / commit
    tree.mkdir(parents=True, exist_ok=True)
    archive = tree.with_suffix(".tar")
    toolchain.run(["git", "archive", "--output", archive, commit])
    toolchain.run(["tar", "--extract", "--file", archive, "--directory", tree])
    # The release builds itself, with its own script and settings.
    build = "import toolchain; print(toolchain.build_library())"
    return Release(tree, Path(toolchain.run([sys.executable, "-c", build], tree / "ci").strip()))


def build(source: Path, folder: Path, host: Python, headers: Release, linked: Release) -> None:
    """Compiles a cp38-abi3 extension with one release's headers, and links another's library."""
    include = headers.tree / "include"
    toolchain.compile_extension(source, folder, host, linked.library, limited=8, headers=include)


def run_everywhere(
    title: str, pythons: list[Python], path: list[Path], *script: str | Path
) -> bool:
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, path))}
    failed = []
    for python in pythons:
        command = [python.path, "-B", *script]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            failed.append(python.label)
            print(f"{python.label}:\n{done.stdout}{done.stderr}")
    verdict = f"FAILED on {' '.join(failed)}" if failed else f"ok on {len(pythons)} interpreters"
    print(f"{title}: {verdict}", flush=True)
    return not failed


def check_programs(old: Release, today: Release, pythons: list[Python]) -> list[bool]:
    """The release's examples, with today's library."""
    host, examples, results = toolchain.abi3_host(pythons), old.tree / "examples", []
    for name, headers in ("compiled", old), ("written", today):
        folder = FOLDER / f"{old.tree.name}-{name}"
        for source in examples.glob("*.c"):
            build(source, folder, host, headers, today)
        title = f"programs {name} for {old.tree.name}"
        results.append(run_everywhere(title, pythons, [folder], examples / "use.py"))
    return results


def check_copies(old: Release, today: Release, pythons: list[Python]) -> list[bool]:
    """Today's tests of two copies, where one of the copies is the release's."""
    host, results = toolchain.abi3_host(pythons), []
    for role, first, second in ("maker", old, today), ("reader", today, old):
        folder = FOLDER / f"{old.tree.name}-{role}"
        for name, release in ("probe", first), ("hooked", first), ("second", second):
            build(release.test_source(name), folder, host, release, release)
        build(old.test_source("consumer"), folder, host, second, second)
        is_first_release = old.tree.name == RELEASES[0]
        modules = ["test_copies"] + ["first_release"] * (first is today and is_first_release)
        for module in modules:
            title = f"{module} with {old.tree.name} as the {role}"
            results.append(run_everywhere(title, pythons, [folder], CASES / "runner.py", module))
    return results


def main() -> bool:
    pythons = []
    for python in toolchain.find_pythons():
        if python.free_threaded:
            print(f"skipped {python.label}: free-threaded builds have no abi3")
        else:
            pythons.append(python)
    today, results = Release(ROOT, toolchain.build_library()), []
    for old in map(check_out, RELEASES):
        results += check_programs(old, today, pythons) + check_copies(old, today, pythons)
    print(f"{sum(results)} passed, {results.count(False)} failed")
    return all(results)


if __name__ == "__main__":
    try:
        sys.exit(0 if main() else 1)
    except toolchain.ToolchainError as error:
        sys.exit(f"error: {error}")

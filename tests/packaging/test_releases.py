"""Builds each earlier release from history, and checks that today's keeps its promises to it."""

import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import PYTHONS, WITH_GIL, run

RELEASES = ["d3bacbd", "ce8b1d7"]
RUNNER = ROOT / "tests" / "behaviour" / "python" / "runner.py"


@dataclass(frozen=True)
class Release:
    """A source tree, and the folder with the libraries that were built from it."""

    tree: Path
    library: Path

    def source(self, name):
        """Releases keep the test extensions in different folders."""
        (source,) = self.tree.glob(f"tests/**/c/{name}.c")
        return source


@pytest.fixture(scope="module")
def today(library):
    return Release(ROOT, library)


@pytest.fixture(scope="module", params=RELEASES)
def old(request):
    tree = ROOT / "target" / "releases" / request.param
    tree.mkdir(parents=True, exist_ok=True)
    run("git", "archive", "--output", tree.with_suffix(".tar"), request.param)
    run("tar", "--extract", "--file", tree.with_suffix(".tar"), "--directory", tree)
    # The release builds itself, with its own script and settings.
    (script,) = tree.glob("*/toolchain.py")
    build = "import toolchain; print(toolchain.build_library())"
    return Release(tree, Path(run(sys.executable, "-c", build, cwd=script.parent)))


def build(source, folder, headers, linked):
    """Compiles a cp38-abi3 extension with one release's headers, and links another's library."""
    host, include = toolchain.abi3_host(PYTHONS), headers.tree / "include"
    toolchain.compile_extension(source, folder, host, linked.library, limited=8, headers=include)


def run_everywhere(folder, *script):
    for python in WITH_GIL:
        run(python.path, *script, PYTHONPATH=folder)


@pytest.mark.parametrize("how", ["compiled", "written"])
def test_programs_for_the_release_work_with_todays_library(old, today, how, tmp_path):
    for source in old.tree.glob("examples/*.c"):
        build(source, tmp_path, old if how == "compiled" else today, today)
    run_everywhere(tmp_path, old.tree / "examples" / "use.py")


@pytest.mark.parametrize("role", ["maker", "reader"])
def test_copies_of_both_understand_each_other(old, today, role, tmp_path):
    first, second = (old, today) if role == "maker" else (today, old)
    for name, release in ("probe", first), ("hooked", first), ("second", second):
        build(release.source(name), tmp_path, release, release)
    build(old.source("consumer"), tmp_path, second, second)
    run_everywhere(tmp_path, RUNNER, "test_copies")
    if role == "reader" and old.tree.name == RELEASES[0]:
        run_everywhere(tmp_path, RUNNER, "first_release")

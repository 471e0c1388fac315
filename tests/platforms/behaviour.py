"""Runs tests/behaviour/python in an interpreter that `cargo test` cannot use."""

from collections import Counter

import pytest

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import run

SOURCES = ROOT / "tests/behaviour/c"
RUNNER = ROOT / "tests/behaviour/python/runner.py"
MODULES = [path.stem for path in sorted(RUNNER.parent.glob("test_*.py"))]

each_module = pytest.mark.parametrize("module", MODULES)


def compile_extensions(folder, python, library, limited):
    """Compiles the C extensions into a folder, unless that has been done."""
    if not folder.exists():
        for source in sorted(SOURCES.glob("*.c")):
            # SEP 200 promises that a consumer links nothing.
            is_alone = source.name == "consumer.c" and not limited
            toolchain.compile_extension(
                source, folder, python, None if is_alone else library, limited
            )
    return folder


def summarize(printed):
    """Prints how many cases the runner ran, and why it skipped others."""
    lines = printed.splitlines()
    (count,) = [int(line.split()[1]) for line in lines if line.startswith("ran ")]
    skips = Counter(line.partition(": ")[2] for line in lines if line.startswith("skipped "))
    assert count, "no case ran"
    print(f"{count - sum(skips.values())} cases passed")
    for reason, number in sorted(skips.items()):
        print(f"skipped {number}: {reason}")


def run_module(python, module, extensions, library):
    variables = {"PYTHONPATH": extensions}
    variables.update(PYTHONMALLOC="debug", SLOTSHIM_SHARED_LIBRARY=library / "libslotshim.so")
    variables.update({"PYTHON_GIL": 0} if python.free_threaded else {})
    summarize(run(python.path, RUNNER, module, **variables))

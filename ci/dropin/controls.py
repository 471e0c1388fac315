"""Shows that each proof can fail, by spoiling a small project's build in one way after another."""

from __future__ import annotations

import shutil
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Iterator

from ci.dropin import proving
from ci.dropin.building import Build, Shim, build
from ci.dropin.environment import Environment
from ci.dropin.projects import MARKUPSAFE
from ci.dropin.testing import run_tests
from python.toolchain import ToolchainError

# Its tests pass without the binary too, so only the proofs can tell the difference.
PROJECT = MARKUPSAFE
(MODULE,) = PROJECT.extensions


@contextmanager
def refused(phrase: str) -> Iterator[None]:
    try:
        yield
    except ToolchainError as error:
        if phrase not in str(error):
            raise
    else:
        raise ToolchainError(f"a spoilt build passed, where {phrase!r} was expected")


def prove_tests(built: Build) -> None:
    proving.prove_tested(built, run_tests(built))


def check_controls(archive: Path, environment: Environment, shim: Shim, folder: Path) -> None:
    """The environment's interpreter must be older than 3.15."""
    good = build(PROJECT, archive, environment, shim, folder / "good")
    proving.prove_build(good, shim)

    # Another header of the same name maps nothing, and warns.
    impostor = replace(shim, header=folder / shim.header.name)
    impostor.header.write_text("#warning This is not slotshim.\n")
    bad = build(PROJECT, archive, environment, impostor, folder / "bad")
    with refused("did not read"):
        proving.prove_header_read(bad, MODULE, shim.header)
    with refused("lacks slotshim_"):
        proving.prove_symbols(bad, MODULE)
    with refused("adds warnings"):
        proving.prove_no_added_warning(bad)

    # The header is read, but what it needs is taken for native, or the build is taken for abi3.
    with refused("does not need"):
        proving.prove_symbols(replace(good, project=replace(PROJECT, abi3=15)), MODULE)
    with refused("not built for the stable ABI"):
        proving.prove_build(replace(good, project=replace(PROJECT, abi3=9)), shim)

    # The tests run against another copy of the package.
    with refused("loaded another"):
        proving.prove_tested(good, run_tests(bad))

    # The package loads its binary, but only the tests of the fallback run.
    with refused("does not use its binary"):
        prove_tests(replace(good, project=replace(PROJECT, tests=("tests", "-k", "_native"))))

    # A binary from elsewhere takes the place of the one that was built, and then it is gone.
    shutil.copy(bad.binary(MODULE), good.binary(MODULE))
    with refused("not linked by this build"):
        proving.prove_build(good, shim)
    good.binary(MODULE).unlink()
    with refused("did not load"):
        prove_tests(good)

    # The only test is skipped, and then it fails.
    only = replace(good, project=replace(PROJECT, tests=("test_control.py",)))
    test = good.source / "test_control.py"
    test.write_text("import pytest\ndef test(): pytest.skip()\n")
    with refused("no test passed"):
        prove_tests(only)
    test.write_text("def test(): assert False\n")
    with refused("1 failed"):
        prove_tests(only)

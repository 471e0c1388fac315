"""zope.interface's C module, built once for cp38-abi3, passes its tests in every CPython."""

from pathlib import Path

import pytest

from python import toolchain
from tests.downstream.environment import PINS
from tests.downstream.projects import edit, named
from tests.support.shared import PYTHONS, WITH_GIL, audit_abi, on_each, run

PROJECT = named("zope.interface")
SUITE = Path(__file__).with_name("zope_suite.py")
# The module's own code sets off these warnings.
TOLERATED = ["-Wno-unused-parameter", "-Wno-missing-field-initializers", "-Wno-cast-function-type"]


@pytest.fixture(scope="module")
def binary(store, shim, tmp_path_factory):
    tools = store.tools(PROJECT)
    site = store.unpack(PROJECT, tmp_path_factory.mktemp("zope") / "source", tools) / "src"
    options = ["--no-deps", "--only-binary=:all:", "-c", PINS, "--target", site.with_name("more")]
    tools.pip("install", *options, "zope.event", "zope.testing")
    for package in site.with_name("more").glob("zope/*"):
        package.rename(site / "zope" / package.name)
    source = site / "zope" / "interface" / "_zope_interface_coptimizations.c"
    edit(source, PROJECT.edits)
    host, library = toolchain.abi3_host(PYTHONS), shim.archive.parent
    return toolchain.compile_extension(source, source.parent, host, library, 8, TOLERATED)


def test_it_passes_abi3audit(binary):
    audit_abi(binary)


@on_each(WITH_GIL)
def test_it_passes_its_own_tests(binary, python):
    # With PURE_PYTHON=0, the package and the tests' subprocesses cannot do without the binary.
    site = binary.parents[2]
    print(run(python.path, "-S", SUITE, binary, cwd=site, PURE_PYTHON=0, PYTHONPATH=site))

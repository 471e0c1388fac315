"""The options and fixtures of the pytest suites. `cargo test` does not use them."""

import os

import pytest

from python import toolchain


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the subset that CI runs")


def pytest_configure():
    """The interpreters under test keep their bytecode where those of `cargo test` do."""
    os.environ["PYTHONPYCACHEPREFIX"] = str(toolchain.ROOT / "target" / "tmp" / "bytecode")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_runtest_setup(item):
    if item.config.getoption("quick") and item.get_closest_marker("long"):
        pytest.skip("it is not in the quick subset")


@pytest.fixture(scope="session")
def library():
    """The folder of the static and the shared library."""
    return toolchain.build_library()

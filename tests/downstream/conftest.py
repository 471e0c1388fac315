import sys

import pytest

from python.toolchain import ROOT
from tests.downstream.building import Shim
from tests.downstream.environment import Store
from tests.support.shared import run

PRELINK = """
import cargo_build, pathlib, prelink, sys
prelink.prelink(*map(pathlib.Path, sys.argv[1:]), cargo_build.current_target())
"""


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("the published extensions are built on Linux")
    return Store(tmp_path_factory.mktemp("store"))


@pytest.fixture(scope="session")
def shim(library, store):
    """Makes the archive as the Python package does, since that is the one that users link."""
    include, archive = ROOT / "include", store.folder / "libslotshim.a"
    run(
        sys.executable, "-c", PRELINK, library / archive.name, include, archive, cwd=ROOT / "python"
    )
    return Shim(include / "slotshim.h", archive)

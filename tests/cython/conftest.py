import sys

import pytest

from tests.cython.building import Builder


@pytest.fixture(scope="session")
def builder(library, tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("Cython's output is built on Linux")
    return Builder(tmp_path_factory.mktemp("cython"), library)

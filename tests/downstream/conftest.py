import sys

import pytest

from tests.downstream.building import make_shim
from tests.downstream.environment import Store


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("the published extensions are built on Linux")
    return Store(tmp_path_factory.mktemp("store"))


@pytest.fixture(scope="session")
def shim(library, store):
    return make_shim(library, store.folder)

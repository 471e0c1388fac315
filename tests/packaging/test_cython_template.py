"""The Cython template builds from source without the GIL, and gives one wheel for 3.9 and later."""

import functools
import shutil
import sys

import pytest

from tests.cython.building import SUPPORTED, TESTED, WITH_HEADERS
from tests.support import shared
from tests.support.shared import TEMPLATES, linux_only, on_each, run

USE = """
import sys, sysconfig
from measure import Measure
assert Measure(2, error=0.5).relative_error() == 0.25
assert not sysconfig.get_config_var("Py_GIL_DISABLED") or not sys._is_gil_enabled()
"""
pytestmark = linux_only


@functools.cache
def one_wheel(shop):
    if not WITH_HEADERS:
        pytest.skip("found no headers of CPython 3.9 or later")
    python = max(WITH_HEADERS, key=lambda it: (it.free_threaded and it.minor == 14, -it.minor))
    folder = shop.folder / "cython-template"
    project = shutil.copytree(TEMPLATES / "cython", folder / "source")
    pure = ["--platform=any", "--only-binary=:all:", f"cython=={TESTED[-1]}"]
    run(sys.executable, "-m", "pip", "download", "--dest", folder / "tools", *pure)
    links = f"{shop.environment['PIP_FIND_LINKS']} {(folder / 'tools').as_uri()}"
    shop.pip_in(python, "wheel", "--wheel-dir", folder / "own", project, PIP_FIND_LINKS=links)
    shop.retag(*(folder / "own").glob("*.whl"), folder)
    return shared.only_wheel(folder, "cp39", "abi3.abi3t")


def test_it_passes_abi3audit(shop):
    shared.audit_abi(one_wheel(shop))


@on_each(SUPPORTED)
@pytest.mark.parametrize("installer", ["uv", pytest.param("pip", marks=pytest.mark.long)])
def test_it_installs_and_runs(shop, installer, python, tmp_path):
    site = shop.install(installer, python, one_wheel(shop), tmp_path)
    shop.run(python.path, "-S", "-Xdev", "-c", USE, PYTHONPATH=site)

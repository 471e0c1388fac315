"""The projects in examples/templates: each is built once without Rust, audited, and run everywhere.

test_crate.py has the one for maturin.
"""

import functools
import json
import re
import shutil
import sys

import pytest

from python.toolchain import ROOT
from tests.packaging.workshop import MEASURE, SOURCES, UNUSED, exports_only_its_init
from tests.support import shared
from tests.support.shared import FREE_THREADED, TEMPLATES, WITH_GIL, linux_only, on_each, run

NAMES = sorted({path.name for path in TEMPLATES.iterdir()} - {"maturin"})
NEWEST_GLIBC = (2, 17)
# The first knows the tag abi3t. The second is the last that runs on 3.8, and knows only abi3.
NEW_PIP, OLD_PIP = "26.3.1", "25.0.1"
# Before 3.10, pip needs this switch where Debian has left distutils out of the interpreter.
RUN_PIP = """
import runpy, sysconfig
sysconfig._PIP_USE_SYSCONFIG = True
runpy.run_module("pip", run_name="__main__")
"""


@functools.cache
def build(shop, source):
    """The project's wheel, and the folder that it is installed in."""
    if source.name == "abi3t" and sys.platform == "win32":
        pytest.skip("on Windows, builds with and without the GIL have different DLLs")
    folder = shop.folder / "templates" / source.name
    shop.pip("wheel", "--wheel-dir", folder, shutil.copytree(source, folder / "source"))
    # meson-python takes the tag's version from the interpreter that runs it.
    minor = shop.host.minor if source.name == "meson-python" else 8
    abi = "abi3.abi3t" if source.name == "abi3t" else "abi3"
    wheel, site = shared.only_wheel(folder, f"cp3{minor}", abi), folder / "site"
    shop.pip("install", "--target", site, wheel)
    assert not list(site.glob("slotshim*"))
    return wheel, site


@pytest.mark.parametrize("name", NAMES)
def test_it_passes_abi3audit(shop, name):
    shared.audit_abi(build(shop, TEMPLATES / name)[0])


@linux_only
@pytest.mark.parametrize("name", NAMES)
def test_it_needs_no_new_glibc_hides_slotshim_and_drops_the_unused(shop, name):
    wheel, site = build(shop, TEMPLATES / name)
    shown = json.loads(run(sys.executable, "-m", "auditwheel", "show", "--json", wheel))
    glibc = re.match(r"manylinux_(\d+)_(\d+)_", shown["overall_tag"])
    assert tuple(map(int, glibc.groups())) <= NEWEST_GLIBC
    (extension,) = site.glob("*.so")
    # Cython's own code exports one variable.
    exports_only_its_init(extension, *["__pyx_module_is_main_measure"] * (name == "cython"))
    assert UNUSED not in extension.read_bytes()


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"abi3t"}))
def test_it_runs_without_slotshim(shop, name):
    shop.run_everywhere("use_measure.py", build(shop, TEMPLATES / name)[1])


def test_a_wheel_that_uses_every_compat_name(shop, tmp_path):
    """The setuptools template, with the test of the interface list as a second source file."""
    project = shutil.copytree(MEASURE.parent, tmp_path / "every-name")
    for name in "compat.c", "compat_interface.h", "listing.h":
        shutil.copy(ROOT / "tests" / "headers" / "sources" / name, project)
    before, after = (project / "setup.py").read_text("utf-8").split('"measure.c"')
    (project / "setup.py").write_text(f'{before}"measure.c", "compat.c"{after}')
    wheel, site = build(shop, project)
    shared.audit_abi(wheel)
    shop.run_everywhere("use_measure.py", site)


def install_and_run_in_threads(shop, python, site):
    version = NEW_PIP if python.minor >= 10 else OLD_PIP
    pip = shop.folder / f"pip-{version}"
    if not pip.is_dir():
        options = ["--python-version=3.13", "--only-binary=:all:", f"--target={pip}"]
        run(sys.executable, "-m", "pip", "install", *options, f"pip=={version}")
    install = ["install", "--no-compile", f"--target={site}", build(shop, TEMPLATES / "abi3t")[0]]
    shop.run(python.path, "-c", RUN_PIP, *install, PYTHONPATH=pip)
    shop.run(python.path, "-S", SOURCES / "use_tally.py", PYTHONPATH=site)


@on_each(WITH_GIL)
def test_pip_installs_the_abi3t_wheel_with_the_gil(shop, python, tmp_path):
    install_and_run_in_threads(shop, python, tmp_path)


@on_each(FREE_THREADED, "found no free-threaded CPython")
def test_pip_installs_the_abi3t_wheel_without_the_gil(shop, python, tmp_path):
    install_and_run_in_threads(shop, python, tmp_path)

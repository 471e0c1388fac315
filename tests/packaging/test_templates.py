"""Whole projects: each is built once without Rust, audited, and run everywhere.

Those in examples/templates are built in the abi3t mode and retagged. test_crate.py has the one for
maturin, and tests/cython the one for Cython.
"""

import functools
import json
import re
import shutil
import sys

import pytest

from python.toolchain import ROOT, ToolchainError
from tests.packaging.workshop import MEASURE, SOURCES, UNUSED, exports_only_its_init
from tests.support import shared
from tests.support.shared import FREE_THREADED, PYTHONS, TEMPLATES, linux_only, on_each, run

NAMES = sorted({path.name for path in TEMPLATES.iterdir()} - {"cython", "maturin"})
# The same projects for plain abi3, and one that uses the package's .pxd.
PLAIN = [*(SOURCES / "abi3" / name for name in NAMES), SOURCES / "cimport"]
# This one makes the one wheel without retag.
COMMAND_CLASSES = SOURCES / "command_classes"
NEWEST_GLIBC = (2, 17)
# Before 3.15, a free-threaded build has no stable ABI, so the backends know of none.
WITHOUT_GIL = [it for it in FREE_THREADED if it.minor == 14 and it.has_headers]

pytestmark = pytest.mark.skipif(
    sys.platform == "win32", reason="on Windows, builds with and without the GIL have other DLLs"
)


def each_of(sources):
    """In CI, the wheel that uses every compat name stands for the projects for plain abi3."""
    cases = []
    for source in sources:
        marks = [pytest.mark.long] * (source.parent.name == "abi3")
        cases.append(pytest.param(source, id=f"{source.parent.name}-{source.name}", marks=marks))
    return pytest.mark.parametrize("source", cases)


each_project = each_of([*(TEMPLATES / name for name in NAMES), *PLAIN, COMMAND_CLASSES])


def copy(source, folder):
    shutil.copytree(source, folder)
    if source.parent.name == "abi3":
        shutil.copy(MEASURE, folder)
    return folder


def own_wheel(shop, python, project, folder):
    """What the backend makes, which is an ordinary wheel for that interpreter."""
    shop.pip_in(python, "wheel", "--wheel-dir", folder, project)
    version = f"cp3{python.minor}"
    return shared.only_wheel(folder, version, version + "t" * python.free_threaded)


@functools.cache
def build(shop, source):
    """The project's final wheel, and the folder that it is installed in."""
    folder = shop.folder / "projects" / source.parent.name / source.name
    project = copy(source, folder / "source")
    if source.parent == TEMPLATES:
        shop.retag(own_wheel(shop, [*WITHOUT_GIL, shop.host][0], project, folder / "own"), folder)
    else:
        shop.pip("wheel", "--wheel-dir", folder, project)
    # meson-python takes the tag's version from the interpreter that runs it.
    minor = shop.host.minor if source == SOURCES / "abi3" / "meson-python" else 8
    abi = "abi3.abi3t" if source.parent == TEMPLATES or source == COMMAND_CLASSES else "abi3"
    wheel = shared.only_wheel(folder, f"cp3{minor}", abi)
    site = shop.install("pip", shop.host, wheel, folder / "site")
    assert not list(site.glob("slotshim*"))
    return wheel, site


def use(shop, python, site, script="use_measure.py"):
    shop.run(python.path, "-S", "-Xdev", SOURCES / script, PYTHONPATH=site)


@each_project
def test_it_passes_abi3audit(shop, source):
    shared.audit_abi(build(shop, source)[0])


@linux_only
@each_project
def test_it_needs_no_new_glibc_hides_slotshim_and_drops_the_unused(shop, source):
    wheel, site = build(shop, source)
    shown = json.loads(run(sys.executable, "-m", "auditwheel", "show", "--json", wheel))
    glibc = re.match(r"manylinux_(\d+)_(\d+)_", shown["overall_tag"])
    assert tuple(map(int, glibc.groups())) <= NEWEST_GLIBC
    (extension,) = site.glob("*.so")
    # Cython's own code exports one variable.
    others = ["__pyx_module_is_main_measure"] * (source.name == "cimport")
    exports_only_its_init(extension, *others)
    assert UNUSED not in extension.read_bytes()


@each_of(PLAIN)
def test_plain_abi3_runs_without_slotshim(shop, source):
    shop.run_everywhere("use_measure.py", build(shop, source)[1])


def test_a_wheel_that_uses_every_compat_name(shop, tmp_path):
    """For plain abi3, with the test of the interface list as a second source file."""
    project = copy(SOURCES / "abi3" / "setuptools", tmp_path / "every-name")
    for name in "compat.c", "compat_interface.h", "listing.h":
        shutil.copy(ROOT / "tests" / "headers" / "sources" / name, project)
    before, after = (project / "setup.py").read_text("utf-8").split('"measure.c"')
    (project / "setup.py").write_text(f'{before}"measure.c", "compat.c"{after}')
    wheel, site = build(shop, project)
    shared.audit_abi(wheel)
    shop.run_everywhere("use_measure.py", site)


@on_each(WITHOUT_GIL, "found no CPython 3.14t with headers")
@pytest.mark.parametrize("name", NAMES)
def test_the_backends_own_wheel_works_without_the_gil(shop, name, python, tmp_path):
    """That is what a user gets who installs from source."""
    (wheel,) = build(shop, TEMPLATES / name)[0].parent.glob("own/*-cp314-cp314t-*.whl")
    use(shop, python, shop.install("uv", python, wheel, tmp_path))


def installations():
    """pip is slow, so CI gives it one backend's wheel."""
    for name in NAMES:
        yield name, "uv"
        yield pytest.param(name, "pip", marks=[pytest.mark.long] * (name != "setuptools"))


@on_each(PYTHONS)
@pytest.mark.parametrize("name, installer", list(installations()))
def test_the_one_wheel_installs_and_runs(shop, name, installer, python, tmp_path):
    use(shop, python, shop.install(installer, python, build(shop, TEMPLATES / name)[0], tmp_path))


@pytest.mark.long
@pytest.mark.parametrize("name", NAMES)
def test_a_build_with_the_gil_gives_the_one_wheel_too(shop, name, tmp_path):
    own = own_wheel(shop, shop.host, copy(TEMPLATES / name, tmp_path / "source"), tmp_path)
    wheel = shop.retag(own, tmp_path / "one")
    assert wheel.name == build(shop, TEMPLATES / name)[0].name
    site = shop.install("uv", shop.host, wheel, tmp_path / "site")
    for python in PYTHONS:
        use(shop, python, site)


@on_each(PYTHONS)
def test_the_wheel_from_command_classes_runs_in_threads(shop, python):
    use(shop, python, build(shop, COMMAND_CLASSES)[1], "use_tally.py")


def test_retag_leaves_the_wheel_from_command_classes_as_it_is(shop, tmp_path):
    wheel, _ = build(shop, COMMAND_CLASSES)
    again = shop.retag(wheel, tmp_path)
    assert (again.name, again.read_bytes()) == (wheel.name, wheel.read_bytes())


def test_a_stale_binary_in_the_build_folder_is_refused(shop, tmp_path):
    """setuptools packs all that it finds there, and one version would load the old code."""
    project = copy(COMMAND_CLASSES, tmp_path / "tally")
    # The earlier build leaves its binary under the name that setuptools gives it by default.
    earlier = re.sub(r", cmdclass=.*}", "", (project / "setup.py").read_text("utf-8"))
    (project / "setup.py").write_text(earlier)
    shop.pip("wheel", "--wheel-dir", tmp_path / "earlier", project)
    (stale,) = project.glob("build/lib*/tally.cpython-*.so")
    shutil.copy(COMMAND_CLASSES / "setup.py", project)
    shop.pip("wheel", "--wheel-dir", tmp_path, project)
    with pytest.raises(ToolchainError, match="two binaries for one module; delete the") as failure:
        shop.retag(shared.only_wheel(tmp_path, "cp38", "abi3.abi3t"), tmp_path / "one")
    assert f"{stale.name} and tally.so" in str(failure.value)
    assert not (tmp_path / "one").exists()

"""One wheel of code that others wrote: SWIG's output, and a published extension."""

import shutil

import pytest

from tests.downstream.environment import Store
from tests.downstream.projects import named
from tests.packaging.workshop import SOURCES
from tests.support import shared
from tests.support.shared import PYTHONS, linux_only

pytestmark = linux_only

USE_MARKUPSAFE = """
import sys, sysconfig, markupsafe
assert markupsafe._escape_inner is markupsafe._speedups._escape_inner
assert markupsafe._speedups.__file__.endswith("/_speedups.so")
has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
assert has_gil != bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
for text in "a", "\\xe9", "\\u20ac", "\\U0001f40d":
    assert markupsafe.escape(f"<{text}>&'") == f"&lt;{text}&gt;&amp;&#39;"
"""


def one_wheel(shop, folder, floor):
    """Retags the wheel in a folder."""
    (own,) = folder.glob("*.whl")
    shop.retag(own, folder / "one")
    wheel = shared.only_wheel(folder / "one", floor, "abi3.abi3t")
    shared.audit_abi(wheel)
    return wheel


def test_swigs_output_is_one_binary_and_lives_beside_an_ordinary_one(shop, tmp_path):
    project = shutil.copytree(SOURCES / "swig", tmp_path / "project")
    shop.pip("wheel", "--wheel-dir", tmp_path, project, CFLAGS="-O1 -Wall -Wextra -Werror")
    site = shop.install("uv", shop.host, one_wheel(shop, tmp_path, "cp38"), tmp_path / "site")
    for python in PYTHONS:
        shop.run(python.path, "-S", "-Xdev", SOURCES / "use_shapes.py", PYTHONPATH=site)

    declarations = (project / "shapes.i").read_text("utf-8").partition("%inline")[2]
    (site / "plain.i").write_text(f"%module plain\n%inline{declarations}")
    shop.pip("install", "swig")
    shop.run("swig", "-python", site / "plain.i")
    shop.link(site / "_plain.so", "-O0", site / "plain_wrap.c")
    shop.run_everywhere("use_shapes.py", site, "plain")


@pytest.mark.long
def test_markupsafe_becomes_one_wheel_with_its_own_build(shop, tmp_path):
    """Its source changes only through the upgrade command, and its setup.py not at all."""
    project, store = named("markupsafe"), Store(tmp_path)
    tools = store.tools(project, 12)
    source = store.unpack(project, tmp_path / "source", tools)
    upgrade = ["-m", "slotshim", "upgrade", "--abi3t", "--write"]
    shop.run(shop.python, *upgrade, source / "src/markupsafe/_speedups.c")
    # setuptools puts LDFLAGS before the objects, where an archive is otherwise ignored.
    flags = {
        "CFLAGS": f"-I{shop.include} -DSLOTSHIM_TARGET_ABI3T=0x03090000",
        "LDFLAGS": f"-Wl,--whole-archive,{shop.archive},--no-whole-archive,--gc-sections",
    }
    tools.pip("wheel", "--no-build-isolation", "--wheel-dir", tmp_path, source, **flags)
    wheel = one_wheel(shop, tmp_path, "cp39")
    for python in [it for it in PYTHONS if it.minor >= project.oldest]:
        site = shop.install("pip", python, wheel, tmp_path / f"site-{python.label}")
        shop.run(python.path, "-S", "-Xdev", "-c", USE_MARKUPSAFE, PYTHONPATH=site)
    # Its own tests, in the interpreter that has pytest.
    site = tmp_path / f"site-{tools.python.label}"
    print(tools.run("-m", "pytest", "-q", "tests", cwd=source, PYTHONPATH=site).splitlines()[-1])

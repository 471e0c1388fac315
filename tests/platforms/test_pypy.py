"""The headers step aside on PyPy. SLOTSHIM_PYPY names one; without it, Debian's is unpacked."""

import os

import pytest

from ci.platforms import debian, rust
from python.toolchain import ROOT, c_compiler
from tests.support.shared import run

pytestmark = pytest.mark.long

DESCRIBE = """
import platform, sysconfig
assert platform.python_implementation() == "PyPy"
print(sysconfig.get_config_var("INCLUDEPY"), sysconfig.get_config_var("EXT_SUFFIX"), sep="\\n")
"""
USE = """
import elsewhere
box = elsewhere.Box()
box.number = 7
assert box.frozen == 7
assert not elsewhere.has_custom_slot(box)
"""
FLAGS = ["", "-include slotshim.h", "-include slotshim_compat.h", "-DSLOTSHIM_CHECKED"]


@pytest.fixture(scope="module")
def pypy():
    if os.environ.get("SLOTSHIM_PYPY"):
        return [os.environ["SLOTSHIM_PYPY"]]
    root = debian.unpack("pypy", debian.HOST_SUITE, "amd64", ["pypy3", "pypy3-dev"], alone=False)
    return rust.in_tools(root, "pypy3")


def compile_for(pypy, *arguments):
    include = run(*pypy, "-c", DESCRIBE).splitlines()[0]
    flags = ["-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}", "-isystem", include]
    run(*c_compiler(), *flags, *arguments)


@pytest.mark.parametrize("flags", [*FLAGS, "-DPy_LIMITED_API=0x03080000"])
def test_an_extension_links_nothing_and_runs(pypy, flags, tmp_path):
    output = tmp_path / ("elsewhere" + run(*pypy, "-c", DESCRIBE).splitlines()[1])
    source = ROOT / "tests/headers/sources/elsewhere.c"
    compile_for(pypy, *flags.split(), "-fPIC", "-shared", source, "-o", output)
    assert "slotshim" not in run("nm", "--undefined-only", output)
    run(*pypy, "-c", USE, cwd=tmp_path)


@pytest.mark.parametrize("language", ["c", "c++"])
@pytest.mark.parametrize("header", sorted(path.name for path in ROOT.glob("include/*.h")))
def test_a_header_compiles(pypy, header, language):
    compile_for(pypy, "-fsyntax-only", "-include", header, "-x", language, "/dev/null")

"""Links for macOS on arm64, and runs nothing. This needs Debian 12, clang and micromamba."""

import sys

import pytest

from ci.platforms import macos
from python.toolchain import ROOT, abi3_host
from tests.packaging import wheels
from tests.packaging.workshop import MEASURE, UNUSED
from tests.support.shared import PYTHONS, audit_abi, run

pytestmark = pytest.mark.long

STAGE = """
import build_hook, cargo_build, pathlib, sys
root, folder = map(pathlib.Path, sys.argv[1:])
build_hook.stage_libraries(root, cargo_build.mac_target(), folder)
"""


@pytest.fixture(scope="module")
def tools():
    return macos.Toolchain()


@pytest.fixture(scope="module")
def libraries(tools, tmp_path_factory):
    """The folder of both libraries, which the package's own build hook fills."""
    folder = tmp_path_factory.mktemp("macos") / "lib"
    run(sys.executable, "-c", STAGE, ROOT, folder, cwd=ROOT / "python", **tools.variables())
    return folder


def exported(tools, binary):
    return run(tools.tool("nm"), "-gUj", binary).split()


def test_the_shared_library_exports_the_api(tools, libraries):
    library = libraries / "libslotshim.dylib"
    assert {"_PyType_FromSlots", "_slotshim_PyType_FromSlots"} <= set(exported(tools, library))
    assert run(tools.tool("otool"), "-D", library).endswith("@rpath/libslotshim.dylib")


@pytest.mark.parametrize("optimisation", ["-O0", "-O3"])
def test_the_template_links_and_is_retagged(tools, libraries, optimisation, tmp_path):
    module = tmp_path / "measure.cpython-312-darwin.so"
    flags = [optimisation, "-Wall", "-Wextra", "-Werror", "-DSLOTSHIM_TARGET_ABI3T=0x03080000"]
    flags += [
        "-mmacosx-version-min=11.0",
        f"-I{ROOT / 'include'}",
        f"-I{abi3_host(PYTHONS).include}",
    ]
    flags += ["-bundle", "-Wl,-undefined,dynamic_lookup,-dead_strip"]
    run(tools.cc, *flags, MEASURE, libraries / "libslotshim.a", "-o", module)
    run(tools.tool("strip"), "-x", module)
    assert exported(tools, module) == ["_PyInit_measure"]
    assert "slotshim" not in run(tools.tool("nm"), "-uj", module)
    assert UNUSED not in module.read_bytes()

    files = {module.name: module.read_bytes()}
    files["demo/.dylibs/libslotshim.dylib"] = (libraries / "libslotshim.dylib").read_bytes()
    own = wheels.pack(tmp_path, files, "cp312-cp312-macosx_11_0_arm64")
    wheel = wheels.retag(own, tmp_path / "one")
    assert wheel.name == "demo-1.0-cp38-abi3.abi3t-macosx_11_0_arm64.whl"
    assert wheels.contents(wheel)["measure.so"] == module.read_bytes()
    audit_abi(wheel)

    # Its table of symbols shows that it uses CPython, whatever it is called.
    unmarked = {"measure.so": module.read_bytes().replace(wheels.mark(8), bytes(22))}
    said = wheels.refusal(wheels.pack(tmp_path, unmarked, "cp312-cp312-macosx_11_0_arm64"))
    assert said.startswith("the mark that SLOTSHIM_TARGET_ABI3T adds is missing from measure.so")

"""The library, built for musl. This needs Debian 12 on x86-64, and patchelf."""

import shlex

import pytest

from ci.platforms import musl, pythons, rust
from python import toolchain
from python.toolchain import ROOT
from tests.platforms import behaviour
from tests.support.shared import describe, run

NAMES = [name for name in pythons.PROVIDERS if name.endswith("-musl")]


@pytest.fixture(scope="module")
def library():
    with pytest.MonkeyPatch.context() as patch:
        # By default this target links a C library of its own.
        variable = f"CARGO_TARGET_{musl.TARGET.upper().replace('-', '_')}_RUSTFLAGS"
        patch.setenv(variable, "-Ctarget-feature=-crt-static")
        folder = rust.Build(rust.unpack_rust(), musl.TARGET, musl.compiler()).folder
        patch.setenv("CC", shlex.quote(str(musl.compiler())))
        yield folder


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("musl")


@pytest.fixture(scope="module", params=NAMES)
def python(request):
    return describe(pythons.PROVIDERS[request.param]())


def test_one_build_of_the_examples(python, library, work):
    folder = work / "examples"
    for source in [] if folder.exists() else ROOT.glob("examples/*.c"):
        toolchain.compile_extension(source, folder, python, library, 8, abi3t=True)
    run(python.path, ROOT / "examples/use.py", PYTHONPATH=folder)


@pytest.mark.long
@behaviour.each_module
@pytest.mark.parametrize("api", ["full", "abi3"])
def test_behaviour(python, library, work, api, module):
    """The first interpreter to run the abi3 extensions lends its headers to them."""
    if api == "abi3" and python.free_threaded:
        pytest.skip("free-threaded builds have no abi3")
    folder, limited = (work / api, 8) if api == "abi3" else (work / python.label, None)
    behaviour.compile_extensions(folder, python, library, limited)
    behaviour.run_module(python, module, folder, library)

"""Linux on i686 and aarch64. This needs Debian 12 on x86-64, clang, and 32-bit support."""

import shlex

import pytest

from ci.platforms import foreign, rust
from python import toolchain
from tests.platforms import behaviour, comparison
from tests.support.shared import describe, run

# Each target, and Debian's name for it.
TARGETS = {"i686": "i386", "aarch64": "arm64"}


@pytest.fixture(scope="module", params=TARGETS)
def machine(request, tmp_path_factory):
    target = f"{request.param}-unknown-linux-gnu"
    made = foreign.Machine(target, TARGETS[request.param])
    library = rust.Build(rust.unpack_rust(), target, made.compiler).folder
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CC", shlex.quote(str(made.compiler)))
        yield describe(made.python), library, tmp_path_factory.mktemp(request.param)


@pytest.mark.long
@behaviour.each_module
@pytest.mark.parametrize("api", ["full", "abi3"])
def test_behaviour(machine, api, module):
    python, library, work = machine
    behaviour.compile_extensions(work / api, python, library, 8 if api == "abi3" else None)
    behaviour.run_module(python, module, work / api, library)


@pytest.mark.long
@pytest.mark.parametrize("fallback", ["", "1"], ids=["inline", "fallback"])
def test_the_full_apis_names(machine, tmp_path_factory, fallback):
    python, library, work = machine
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("CC")
        source, record, variables = comparison.reference("full", tmp_path_factory.getbasetemp())
    toolchain.compile_extension(source, work / "names", python, library, 8, abi3t=True)
    variables = {**variables, "PYTHONPATH": work / "names", "SLOTSHIM_FALLBACK": fallback}
    print(run(python.path, comparison.DRIVER, "compare", record, **variables))

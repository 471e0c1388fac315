"""Published Cython projects, built as one wheel, do what their own builds do."""

import functools
from dataclasses import replace

import pytest

from ci import cython
from python import toolchain
from tests.downstream import baseline, building, one_binary, proving
from tests.downstream.projects import PROJECTS, case, edit_by_hand
from tests.packaging.wheels import retag
from tests.support.shared import audit_abi, only_wheel, run

FLAGS = ("-DSLOTSHIM_TARGET_ABI3T=0x03090000", "-include", "slotshim_cython.h")
# The debug build would take longer than all the others.
QUICK_ROLES = ("oldest", "3.14t")


def require_header(name):
    try:
        run(*toolchain.c_compiler(), "-E", "-include", name, "-xc", "/dev/null")
    except toolchain.ToolchainError:
        pytest.skip(f"found no {name}")


@functools.cache
def built(store, shim, project):
    """Builds an ordinary wheel in the newest CPython, retags it, and installs it there."""
    recipe, folder = project.cython, store.folder / f"cython-{project.name}"
    if "header" in recipe:
        require_header(recipe["header"])
    tools = store.tools(project, one_binary.NEWEST)
    source = store.unpack(project, folder / "source", tools)
    print(f"{edit_by_hand(source, recipe)} lines changed by hand")
    if "translate" in recipe:
        pyx = source / recipe["translate"]
        cython.translate(cython.tested_versions()[-1], pyx, pyx.with_suffix(".c"))
    command, shim = ["wheel", "--wheel-dir", folder], replace(shim, flags=FLAGS)
    building.run_pip(command, project, source, tools, shim, baseline.OPTIMISED)
    retag(*folder.glob("*.whl"), folder / "one")
    wheel = only_wheel(folder / "one", "cp39", "abi3.abi3t")
    audit_abi(wheel)
    own = tools.branch(folder / "venv")
    tools.pip("install", "--no-index", "--no-compile", "--target", own.site, wheel)
    result = building.Build(project, own, source)
    for module in project.extensions:
        proving.prove_header_read(result, module, shim.header.with_name("slotshim_cython.h"))
    return result


def cases():
    for project in [project for project in PROJECTS if project.cython]:
        for role in one_binary.ROLES:
            quick = project.cython.get("quick") and role in QUICK_ROLES
            yield case(project, role, label=role, quick=quick)


@pytest.mark.parametrize("project, role", list(cases()))
def test_it_does_what_its_own_build_does(store, shim, project, role):
    python = one_binary.interpreter(project, role)
    ours = one_binary.copy_for(store, built(store, shim, project), python)
    result = one_binary.compare(store, ours)
    print(result.summary, *result.remarks, sep="\n")
    assert not result.faults, "\n".join(result.faults)

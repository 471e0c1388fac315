"""A project written for the full API, built once in the abi3t mode, passes its tests everywhere."""

import shlex

import pytest

from python import toolchain
from tests.downstream.projects import PROJECTS, edit
from tests.support.shared import PYTHONS, audit_abi, on_each, run

PORTED = {name: project for name, project in PROJECTS.items() if project.one_binary}


@pytest.fixture(scope="module", params=PORTED)
def port(request, store, shim, tmp_path_factory):
    """The project, its source folder, the binary in that, and a folder that has pytest."""
    project = PORTED[request.param]
    tools = store.tools(project)
    source = store.unpack(project, tmp_path_factory.mktemp(project.name) / "source", tools)
    file = source / project.one_binary["file"]
    print(f"{edit(file, project.one_binary['edits'])} lines changed")
    host, library = toolchain.abi3_host(PYTHONS), shim.archive.parent
    flags = ["-Wno-unused-parameter"]
    binary = toolchain.compile_extension(file, file.parent, host, library, 8, flags, abi3t=True)
    return project, source, binary, tools.site


def test_it_passes_abi3audit(port):
    audit_abi(port[2])


@pytest.mark.parametrize("fallback", ["", pytest.param("1", marks=pytest.mark.long)])
@on_each([python for python in PYTHONS if not python.debug])
def test_it_passes_its_own_tests(port, python, fallback):
    project, source, binary, tools = port
    if python.minor < project.oldest:
        pytest.skip(f"{project.name} needs 3.{project.oldest}")
    variables = {"PYTHONPATH": f"{binary.parents[1]}:{tools}", "SLOTSHIM_FALLBACK": fallback}
    (module,) = project.extensions
    has_no_gil = "not getattr(sys, '_is_gil_enabled', lambda: True)()"
    check = f"import sys, {module}; print({project.in_use}, {has_no_gil}, {module}.__file__)"
    assert run(python.path, "-Sc", check, **variables) == f"True {python.free_threaded} {binary}"
    arguments = ["-q", "-p", "no:cacheprovider", *shlex.split(project.tests)]
    print(run(python.path, "-Sm", "pytest", *arguments, cwd=source, **variables).splitlines()[-1])

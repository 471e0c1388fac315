"""Published extensions with static classes pass their own tests after the upgrade command."""

import functools
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from python.toolchain import ROOT
from tests.downstream import building, proving
from tests.downstream.projects import PROJECTS, case, each_build, edit
from tests.support import shared
from tests.support.shared import FREE_THREADED, TEMPLATES, WITH_GIL

PROBE = Path(__file__).with_name("probe.py")
SUBJECTS = [project for project in PROJECTS.values() if project.upgrade]
# Optimising would take most of the time.
FLAGS = (
    "-O0",
    "-g0",
    "-Werror=implicit-function-declaration",
    "-Werror=incompatible-pointer-types",
)
COMMANDS = 'setup(cmdclass={"build_ext": PlainSuffix, "bdist_wheel": OneWheel}, '


def upgrade(store, project, source, *options):
    """Runs the command as the author would. A second run must change nothing."""
    store.unpack(project, source, store.tools(project))
    for name, text in project.upgrade.get("missing", {}).items():
        print(f"supplied {name}, which the archive lacks")
        (source / name).write_text(text)
    command = [sys.executable, "-m", "slotshim", "upgrade", *options, *project.upgrade["files"]]
    run = functools.partial(shared.run, *command, cwd=source, PYTHONPATH=ROOT / "python")
    run("--write")
    notes = run("--check", with_stderr=True).splitlines()
    print(f"{len(notes)} listed", *notes, sep="\n")
    return source


def probe(build, classes):
    """Checks that the classes are heap classes. Returns how many references a round leaks."""
    report, workload = build.source.with_name("drift"), build.project.upgrade["workload"]
    build.environment.run("-I", PROBE, report, workload, *classes, cwd=report.parent)
    return float(report.read_text())


@each_build("upgrade")
def test_it_has_heap_classes_and_passes_its_own_tests(store, shim, project, minor, tmp_path):
    tools, source = store.tools(project, minor), upgrade(store, project, tmp_path / "source")
    build = building.install(project, source, tools, replace(shim, flags=FLAGS))
    probe(build, project.upgrade["classes"])
    proving.prove_tested(build)


@pytest.mark.parametrize("project", [case(it, quick="quick" in it.upgrade) for it in SUBJECTS])
def test_it_leaks_no_more_than_before(store, shim, project, tmp_path):
    # Before 3.10 pip needs distutils, which Debian's debug builds may lack. From 3.12, immortal
    # objects hide some leaks, so the oldest is the strictest.
    python = next((it for it in WITH_GIL if it.debug and it.has_headers and it.minor >= 10), None)
    if not python:
        pytest.skip("found no debug build of 3.10 or later with headers")
    debug = store.tools(project, python.minor).branch(tmp_path / "debug", python)
    source = upgrade(store, project, tmp_path / "new" / "source")
    build = building.install(project, source, debug, replace(shim, flags=FLAGS))
    drift = probe(build, project.upgrade["classes"])
    if drift:
        source = store.unpack(project, tmp_path / "old" / "source", debug)
        assert probe(building.install(project, source, debug, None), []) == drift
        print(f"the original leaks {drift:g} a round too")


@functools.cache
def one_wheel(store, shim, project):
    folder = store.folder / f"{project.name}-abi3t"
    source = upgrade(store, project, folder / "source", "--abi3t")
    print(edit(source / project.upgrade["files"][0], project.upgrade["abi3t"]), "lines edited")
    # The project's setup.py gets the template's two commands, for the suffix and the tag.
    template, setup = (TEMPLATES / "abi3t" / "setup.py").read_text("utf-8"), source / "setup.py"
    commands = template[template.index("from setuptools") : template.index("tally =")]
    setup.write_text(commands + setup.read_text("utf-8").replace("\nsetup(", f"\n{COMMANDS}"))
    shim = replace(shim, flags=(*FLAGS, "-DSLOTSHIM_TARGET_ABI3T=0x03080000"))
    compilers = building.write_compilers(project, shim, folder / "records")
    store.tools(project).pip("wheel", *building.OFFLINE, "--wheel-dir", folder, source, **compilers)
    wheel = shared.only_wheel(folder, "cp38", "abi3.abi3t")
    shared.audit_abi(wheel)
    return wheel, source


def wheel_cases():
    for project in [it for it in SUBJECTS if "abi3t" in it.upgrade]:
        ends = [it for it in WITH_GIL if it.minor in project.upgrade["on"] and not it.debug]
        pythons = ends + FREE_THREADED
        for python in pythons:
            quick = python is pythons[-1] and "quick" in project.upgrade
            yield case(project, python, label=python.label, quick=quick)
    if not FREE_THREADED:
        yield pytest.param(None, None, marks=pytest.mark.skip(reason="no free-threaded CPython"))


@pytest.mark.parametrize("project, python", list(wheel_cases()))
def test_one_wheel_passes_with_and_without_the_gil(store, shim, project, python, tmp_path):
    """It is only unpacked. tests/packaging shows that pip accepts such a tag everywhere."""
    wheel, source = one_wheel(store, shim, project)
    environment = store.tools(project).branch(tmp_path / "venv", python)
    shared.unzip(wheel, environment.site)
    build = building.Build(project, environment, shutil.copytree(source, tmp_path / "source"))
    probe(build, project.upgrade["classes"])
    proving.prove_tested(build)

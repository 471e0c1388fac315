"""Published extensions with static classes pass their own tests after the upgrade command."""

from dataclasses import replace
from pathlib import Path

import pytest

from tests.downstream import building, proving, upgrading
from tests.downstream.environment import strictest_debug
from tests.downstream.projects import PROJECTS, case, each_build

PROBE = Path(__file__).with_name("probe.py")
SUBJECTS = [project for project in PROJECTS if project.upgrade]
FLAGS = (*building.UNOPTIMISED, *building.STRICT)


def upgrade(store, project, source):
    store.unpack(project, source, store.tools(project))
    notes = upgrading.upgrade(source, project.upgrade["files"])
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
    debug = store.tools_in(project, strictest_debug(project.oldest))
    source = upgrade(store, project, tmp_path / "new" / "source")
    build = building.install(project, source, debug, replace(shim, flags=FLAGS))
    drift = probe(build, project.upgrade["classes"])
    if drift:
        source = store.unpack(project, tmp_path / "old" / "source", debug)
        assert probe(building.install(project, source, debug, None), []) == drift
        print(f"the original leaks {drift:g} a round too")

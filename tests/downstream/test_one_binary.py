"""Published extensions, upgraded and built once in the abi3t mode, do what their own builds do."""

import functools
from dataclasses import replace

import pytest

from tests.downstream import one_binary
from tests.downstream.projects import case, named


@functools.cache
def built(store, shim, project):
    ported = one_binary.port(store, project, store.folder / f"one-binary-{id(project)}")
    print(f"{ported.by_command} lines changed, and {ported.by_hand} by hand")
    return one_binary.build(store, shim, ported)


def compare(store, shim, project, role):
    python = one_binary.interpreter(project, role)
    return one_binary.compare(
        store, one_binary.copy_for(store, built(store, shim, project), python)
    )


def cases():
    for project in one_binary.SUBJECTS:
        for role in one_binary.ROLES:
            yield case(project, role, label=role, quick=project.one_binary.get("quick"))


@pytest.mark.parametrize("project, role", list(cases()))
def test_it_does_what_its_own_build_does(store, shim, project, role):
    result = compare(store, shim, project, role)
    print(result.summary, *result.remarks, sep="\n")
    assert not result.faults, "\n".join(result.faults)


MARKUPSAFE = named("markupsafe")
LEAK = ["return escape_unicode_kind1(", "Py_INCREF(s); return escape_unicode_kind1(", 1]
WRONG_RESULT = ["return escape_unicode_kind4((PyUnicodeObject*) s)", "return Py_NewRef(s)", 1]
NEEDS_GIL = ["Py_MOD_GIL_NOT_USED", "Py_MOD_GIL_USED", 1]


@pytest.mark.parametrize(
    "edit, role, phrase",
    [
        (LEAK, "debug", "drifts by 1 references, not 0"),
        pytest.param(WRONG_RESULT, "oldest", " fails\n", marks=pytest.mark.long),
        pytest.param(NEEDS_GIL, "3.14t", "turns the GIL on", marks=pytest.mark.long),
    ],
    ids=["leak", "wrong-result", "gil"],
)
def test_a_planted_fault_is_found(store, shim, edit, role, phrase):
    recipe = {**MARKUPSAFE.one_binary, "edits": {"src/markupsafe/_speedups.c": [edit]}}
    # MarkupSafe's settings make the warning about the GIL an error, which would end the run early.
    tests = f"{MARKUPSAFE.tests} -Wignore::RuntimeWarning"
    result = compare(store, shim, replace(MARKUPSAFE, one_binary=recipe, tests=tests), role)
    assert any(phrase in fault for fault in result.faults), result.faults


def test_only_what_the_own_build_does_better_is_a_fault():
    usual = {"omitted": [], "has_gil": True, "drift": {"a": 2}}
    own = {**usual, "passed": ["a", "b", "c"], "failed": {"d": "why"}, "skipped": {}}
    ours = {**usual, "passed": ["a"], "failed": {"d": "why"}, "skipped": {"b": "no C"}}
    result = one_binary.compare_outcomes(ours, own)
    assert result.faults == ["b did not run: no C", "c did not run: not collected"]
    assert result.remarks == ["skipped 1: no C", "fails in its own build too: d"]


def test_a_gain_counts_unless_the_own_build_has_it_too():
    usual = {"omitted": [], "has_gil": True, "passed": [], "failed": {}, "skipped": {}}
    own = {**usual, "drift": {"same": 4, "less": 4, "more": 4}}
    ours = {**usual, "drift": {"same": 4, "less": 1, "more": 5, "none": 0, "unknown": 4}}
    assert one_binary.compare_outcomes(ours, own).faults == [
        "more drifts by 5 references, not 4",
        "unknown drifts by 4; its own build did not repeat it",
    ]

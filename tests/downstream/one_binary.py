"""Makes one binary of a project, and compares it with the project's own build."""

import shutil
from dataclasses import dataclass, field, replace
from fnmatch import fnmatch

import pytest

from tests.downstream import baseline, building, proving, upgrading
from tests.downstream.environment import ordinary, strictest_debug
from tests.downstream.projects import PROJECTS, changed_lines, edit_by_hand
from tests.support.shared import FREE_THREADED, audit_abi

SUBJECTS = sorted((it for it in PROJECTS if it.one_binary), key=lambda project: project.name)
NEWEST, WITHOUT_GIL = 15, 14
FLAGS = ("-DSLOTSHIM_TARGET_ABI3T=0x03080000", *building.STRICT)
# The interpreters in which the one binary runs.
ROLES = ("oldest", f"3.{NEWEST}", f"3.{WITHOUT_GIL}t", "debug")
# A test that takes longer is not repeated. The own build gets more time, so that a test near the
# limit has a gain there to compare with.
OUR_SECONDS, OWN_SECONDS = 0.5, 2


@dataclass(frozen=True)
class Port:
    """A project's source after the upgrade command and the edits by hand."""

    project: object
    source: object
    by_command: int
    by_hand: int
    notes: list


@dataclass
class Comparison:
    """`faults` are ours. `remarks` say what did not run, or fails in the own build too."""

    summary: str
    faults: list = field(default_factory=list)
    remarks: list = field(default_factory=list)


def interpreter(project, role):
    if role == "debug":
        return strictest_debug(project.oldest)
    if role != f"3.{WITHOUT_GIL}t":
        return ordinary(project.oldest if role == "oldest" else NEWEST)
    found = [it for it in FREE_THREADED if it.minor == WITHOUT_GIL and it.has_headers]
    return found[0] if found else pytest.skip(f"found no CPython {role} with headers")


def port(store, project, folder):
    tools, recipe = store.tools(project, NEWEST), project.one_binary
    source = store.unpack(project, folder / "source", tools)
    for name in recipe.get("copied", []):
        shutil.copytree(tools.site / name, folder / "copied" / name)
    files = [file for pattern in recipe.get("files", []) for file in sorted(source.glob(pattern))]
    before = {file: file.read_bytes() for file in files}
    names = [file.relative_to(source) for file in files]
    notes = upgrading.upgrade(source, names, "--abi3t") if files else []
    by_command = sum(changed_lines(text, file.read_bytes()) for file, text in before.items())
    return Port(project, source, by_command, edit_by_hand(source, recipe), notes)


def build(store, shim, ported):
    """Builds with the newest headers. Each binary gets the suffix that every CPython loads."""
    project, source = ported.project, ported.source
    shim = replace(shim, flags=(*FLAGS, *project.one_binary.get("flags", [])))
    tools, copied = store.tools(project, NEWEST), source.with_name("copied")
    built = building.install(project, source, tools, shim, baseline.OPTIMISED, PYTHONPATH=copied)
    for binary in list(built.environment.site.rglob("*.so")):
        audit_abi(binary.rename(binary.with_name(binary.name.split(".")[0] + ".so")))
    proving.prove_header_read_with_python(built, shim.header)
    for module in project.extensions:
        proving.link_of(built, module)
    return built


def copy_for(store, built, python):
    """The same files, installed for another interpreter."""
    folder = built.source.with_name(python.label)
    environment = store.tools_in(built.project, python).branch(folder / "venv", python)
    keep_out = shutil.ignore_patterns("tools.pth")
    shutil.copytree(built.environment.site, environment.site, ignore=keep_out, dirs_exist_ok=True)
    source = shutil.copytree(built.source, folder / "source", symlinks=True)
    return building.Build(built.project, environment, source)


def compare_outcomes(ours, own):
    """Whatever passes in the own build must pass in ours, with the GIL no more often on."""
    result = Comparison(f"{len(ours['passed']):,}", remarks=proving.not_run(ours))
    for name, text in ours["failed"].items():
        if name in own["failed"]:
            result.remarks.append(f"fails in its own build too: {name}")
        else:
            result.faults.append(f"{name} fails\n{text}")
    for name in sorted(set(own["passed"]) - {*ours["passed"], *ours["failed"]}):
        result.faults.append(f"{name} did not run: {ours['skipped'].get(name, 'not collected')}")
    if ours["has_gil"] and not own["has_gil"]:
        result.faults.append("it turns the GIL on, and its own build does not")
    for name, gain in ours["drift"].items():
        own_gain = own["drift"].get(name)
        if own_gain is None:
            if gain:
                result.faults.append(f"{name} drifts by {gain}; its own build did not repeat it")
        elif not min(own_gain, 0) <= gain <= max(own_gain, 0):
            result.faults.append(f"{name} drifts by {gain} references, not {own_gain}")
    return result


def compare(store, ours):
    """Runs the tests in both builds, and on a debug build repeats them to find leaks."""
    project, is_debug = ours.project, ours.environment.python.debug
    if not project.tests:
        for module in project.extensions:
            loaded = ours.environment.run("-Ic", f"import {module} as it; print(it.__file__)")
            assert loaded == str(ours.binary(module)), f"another {module} was loaded: {loaded}"
        return Comparison("imports")
    own = baseline.build(store, project, ours.environment.python)
    expected = baseline.outcome(own, [f"--drift={OWN_SECONDS}"] * is_debug)
    seen = proving.run_tests(ours, *[f"--drift={OUR_SECONDS}"] * is_debug)
    proving.prove_used(ours, seen)
    uneven = [name for name in seen["drift"] if any(fnmatch(name, it) for it in project.uneven)]
    slow = len(seen["passed"]) - len(seen["drift"])
    for name in uneven:
        del seen["drift"][name]
    result = compare_outcomes(seen, expected)
    if uneven:
        result.remarks += [f"not compared {len(uneven)}, which vary: {', '.join(project.uneven)}"]
    if is_debug:
        assert seen["drift"], "no test could be repeated"
        result.summary = f"{len(seen['drift']):,}"
        result.remarks += [f"not repeated {slow}: slow, or they pass only once"] * (slow > 0)
    return result

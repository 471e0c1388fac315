"""Reads projects.toml, which describes the fields."""

import difflib
from dataclasses import dataclass, field
from pathlib import Path

import pytest
import tomllib


@dataclass(frozen=True, eq=False)
class Project:
    pin: str
    sha256: str
    make: str
    oldest: int
    extensions: dict = field(default_factory=dict)
    tests: str = ""
    in_use: str = "True"
    tools: tuple = ()
    abi3: int = 0
    flags: tuple = ()
    options: tuple = ()
    missing: dict = field(default_factory=dict)
    variables: dict = field(default_factory=dict)
    confined: bool = False
    omit: tuple = ()
    uneven: tuple = ()
    unchanged: dict = field(default_factory=dict)
    upgrade: dict = field(default_factory=dict)
    edits: tuple = ()
    one_binary: dict = field(default_factory=dict)
    cython: dict = field(default_factory=dict)

    @property
    def name(self):
        return self.pin.split("==")[0]


TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
PROJECTS = [Project(pin, **entry) for pin, entry in TABLE.items()]


def named(name):
    (project,) = [it for it in PROJECTS if it.name == name]
    return project


def case(project, *values, label="", quick):
    """One set of a test's arguments, which --quick may leave out."""
    marks = [] if quick else [pytest.mark.long]
    return pytest.param(project, *values, id=f"{project.name}-{label}".rstrip("-"), marks=marks)


def each_build(key):
    """Runs a test for each project that has this key, and each minor version listed there."""
    cases = []
    for project in PROJECTS:
        versions = getattr(project, key)
        for minor in versions.get("on", []):
            quick = minor in versions.get("quick", [])
            cases.append(case(project, minor, label=f"3.{minor}", quick=quick))
    return pytest.mark.parametrize("project, minor", cases)


def changed_lines(before, after):
    """How many lines were added, removed or replaced. A replaced line counts once."""
    matcher = difflib.SequenceMatcher(None, before.splitlines(), after.splitlines())
    changes = [change for change in matcher.get_opcodes() if change[0] != "equal"]
    return sum(max(end - start, to - at) for _, start, end, at, to in changes)


def edit(file, edits):
    """Applies the edits, and returns how many lines they changed."""
    before = after = file.read_text("utf-8")
    for old, new, count in edits:
        assert after.count(old) == count, f"{old} occurs {after.count(old)} times in {file.name}"
        after = after.replace(old, new)
    file.write_text(after, "utf-8")
    return changed_lines(before, after)


def edit_by_hand(source, recipe):
    """Applies a recipe's edits to each file, and returns how many lines they changed."""
    return sum(edit(source / name, edits) for name, edits in recipe.get("edits", {}).items())

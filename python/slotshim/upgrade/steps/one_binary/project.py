"""Rewrites the files of one project for the limited API."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator

from slotshim.upgrade.analysis.neighbours import Neighbours
from slotshim.upgrade.analysis.units import Result, Units
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.steps.one_binary import classes, review, time_zones, type_fields
from slotshim.upgrade.steps.spellings import accessors, header, stand_ins

RESERVE, STATIC = "SLOTSHIM_RESERVE_HEAD", "SLOTSHIM_STATIC_CLASSES"
# Source that spells out an object's header, or a module's definition.
HAS_HEAD = r"\bPy\w+_HEAD\b|_HEAD_INIT\b|\bPy_SET_TYPE\b|\bPy(Var)?Object(\s+\w+\s*;|\s*[){])"
# The comment that goes into the source, and the note.
ASSUMPTIONS = {
    RESERVE: (
        "No other binary lays out these objects.",
        "PyObject_HEAD grows to the size of the largest known object header, so do not share "
        "these structs with a binary that is built without this macro",
    ),
    STATIC: (
        "After 3.15, they are heap classes.",
        "the classes stay static on 3.8 to 3.15, and on a later CPython they are heap classes "
        "that are never freed",
    ),
}
BUILT_IN = r"&Py(Float|Complex|Long|List|Tuple|Dict|Set|Bytes|ByteArray|Unicode)_Type"
OWN_COUNT = r"PyObject_HEAD\s+Py_ssize_t[^{}]*\[[01]?\]\s*;"
RESERVE_LIMITS = {
    r'include\s*["<]numpy/': "NumPy's headers cannot be used with "
    f"{RESERVE}, which would misplace their fields; use --abi3, or the buffer protocol",
    r'"__basicsize__"|\bSlotShim_TypeBasicSize\b|\w\.tp_basicsize\b(?!\s*=[^=])': "a class "
    f"with no fields can be smaller than sizeof(PyObject) under {RESERVE}, and a "
    "computed basicsize of exactly that size means no fields; check this use",
    r"\bPyObject\s+\w+\s*=\s*\{|\{\s*\{\s*1\s*,\s*&\w*Type\b": "an object's header differs without "
    "the GIL, so it cannot be initialized by hand; create the object at run time",
    rf"tp_base\s*=\s*{BUILT_IN}|{BUILT_IN}\W*tp_base\b|{OWN_COUNT}": f"{RESERVE} moves your "
    "members, but not CPython's; if one mirrors ob_size or a base's field, use an accessor",
}


def define_macros(units: Units, abi3t: bool) -> None:
    needed = {RESERVE: abi3t and units.matching(HAS_HEAD), STATIC: units.matching(classes.NEW)}
    macros = {name: ASSUMPTIONS[name][0] for name in needed if needed[name]}
    header.run(units, header.HEADERS[-1], macros)
    for name in macros:
        added = [(file, it) for file in units.given for it in file.edits if name in it.text]
        for file, edit in added[:1]:
            file.note(edit.start, f"{name} is now defined: {ASSUMPTIONS[name][1]}")
    for file in units.given if RESERVE in macros else []:
        for pattern, note in RESERVE_LIMITS.items():
            for match in re.finditer(pattern, file.text):
                file.note(match.start(), note)


def list_omitted(texts: dict[Path, str], units: Units) -> None:
    """A source file that misses the header would compile for the full API, without any error."""
    for other in Neighbours(texts, ("*.c*", "*/*.c*", "*/*/*.c*")).units.given:
        if other.path not in texts and "Python.h" in other.includes and not header.level([other]):
            fix = "if it is part of the same binary, pass it too"
            units.given[0].note(0, f"{other.path} includes Python.h but was not passed; {fix}")


def upgrade(texts: dict[Path, str], abi3t: bool) -> Iterator[tuple[Path, Result | FileError]]:
    units = Units(texts)
    units.run(header.run, wanted=header.HEADERS[-1], macros={})
    units.run(stand_ins.run, is_whole_project=True)
    for step in (accessors.run, classes.run, type_fields.run, time_zones.run):
        units.run(step)
    units.run(define_macros, abi3t=abi3t)
    units.run(review.run, abi3t=abi3t)
    list_omitted(texts, units)
    return ((file.path, file.result()) for file in units.given)

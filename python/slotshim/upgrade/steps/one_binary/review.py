"""Lists what means something else in one binary, and what the limited API cannot offer."""

from __future__ import annotations

import re

from slotshim.upgrade import supplied
from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing import conditions
from slotshim.upgrade.parsing.preprocessor import ALTERNATIVES, OPENERS, Directive
from slotshim.upgrade.steps.spellings.stand_ins import SUPPLIED

VERSIONS = ("PY_VERSION_HEX", "PY_MINOR_VERSION", "PY_MICRO_VERSION")
GIL = "Py_GIL_DISABLED"
# An offsetof, with the name in its row if it is in a table of members.
OFFSET = r'(?:"(\w+)"\s*,\s*\w+\s*,\s*)?offsetof\s*\([^,]*,\s*(\w+)'
RELEASE = re.compile("Py_BEGIN_ALLOW_THREADS|PyEval_SaveThread")
DEFINED = r"defined[( ]+(\w+)"
CPYTHONS = re.compile(r"_?Py([A-Z][A-Za-z]*)?_\w+|METH_\w+")
# The limited API defines these whenever the full one does.
UNCHANGED = re.compile(
    r"Py_(PYTHON_H|USING_UNICODE|UNICODE_WIDE|UNUSED|UNREACHABLE|RETURN_\w+|VISIT|MIN|MAX|ABS)"
    r"|PyMODINIT_FUNC|Py(String|Int)_\w+|\w+_H"
)
OWN_DATA = "keep your own fields in type data (PEP 697)"
FIXES = {
    "|".join(supplied.MISSING.split()): "see slotshim's docs/reference.md for a replacement",
    r"_Py[A-Za-z]*_\w+|PyUnstable_\w+": "use a public function",
    "PyObject_HEAD_INIT": "create an object at run time, and give a class PyVarObject_HEAD_INIT",
    r"PyHeapTypeObject|PyBaseExceptionObject": OWN_DATA,
}
# slotshim declares these without their fields.
BUILT_IN = re.compile(r"Py(List|Tuple|Dict|Set|Bytes|ByteArray|Float|Unicode|Long)Object")


def review_condition(units: Units, file: File, directive: Directive, abi3t: bool) -> None:
    test = " ".join(token.text for token in directive.tokens)
    # The names that the test asks about are not expanded, and may be CPython's though defined here.
    asked = {test} if directive.word.endswith("def") else {*re.findall(DEFINED, test)}
    names, notes = units.expanded({*test.split()} - asked) | asked, []
    own = (names & units.macros.keys()) - asked
    if names & {*VERSIONS} and conditions.holds(test, conditions.PREDEFINED) is None:
        why = "it tests the version of the headers, not of the running interpreter"
        notes.append(f"{why}; check that its branch works on every version, or test Py_Version")
    if abi3t and GIL in names:
        end = directive.group.directives[-1].end if directive.group else 0
        why = f"{GIL} is always defined for abi3t, even where the interpreter has the GIL"
        if RELEASE.search(file.text, directive.start, end):
            why += ", so this code may no longer release the GIL"
        notes.append(f"{why}; if the branches must differ, test SlotShim_IsFreeThreaded()")
    for name in sorted(names - SUPPLIED - own - {GIL}):
        if name == "Py_LIMITED_API":
            notes.append(f"{name} is now defined; check the branch that this selects")
        elif CPYTHONS.fullmatch(name) and not UNCHANGED.fullmatch(name):
            why = f"{name} depends on the headers, and the limited API may hide it"
            notes.append(f"{why}; check that both branches work on every version")
    for note in notes:
        file.note(directive.end, f"this #{directive.word} changes its meaning: {note}")


def review_names(file: File, own: set[str]) -> None:
    code = file.code
    for index in code.find(*VERSIONS):
        if not code.macro_at(index):
            fix = "for the running interpreter, use Py_Version"
            file.note_token(index, f"{code.words[index]} is fixed at compile time; {fix}")
    for index in code.find(*filter(BUILT_IN.fullmatch, code.places)):
        if code.is_name(index + 1) or code.words[index - 2] == "sizeof":
            file.note_token(
                index, f"the limited API hides the size of {code.words[index]}; {OWN_DATA}"
            )
    for name in filter(re.compile("|".join(FIXES)).fullmatch, code.places.keys() - SUPPLIED - own):
        fix = next(fix for pattern, fix in FIXES.items() if re.fullmatch(pattern, name))
        for index in [*filter(code.is_live, code.find(name))][:1]:
            file.note_token(index, f"{name} cannot be used in a binary for many versions; {fix}")


def review_structs(units: Units, file: File) -> None:
    """CPython pickles by default only what is no larger than an object, a dict and a weak list."""
    text = " ".join(other.text for other in units.together[file])
    special = {name for row, name in re.findall(OFFSET, text) if not row or "offset__" in row}
    for index in file.find("PyObject_HEAD"):
        members = file.code.words[index + 1 : file.code.next_outside(index)]
        if members and {*members} <= {"PyObject", "*", ",", ";", *special}:
            why = "with the GIL, pickle and copy mistake the header's padding for fields, and fail"
            fix = "give the class __getstate__ or __reduce__"
            file.note_token(index, f"this struct has only a dict or a weak list: {why}; {fix}")


def run(units: Units, abi3t: bool) -> None:
    files = set(units.matching("Py|PY_"))
    for file in units.given:
        if units.together[file] & files:
            review_names(file, {*units.macros})
            if abi3t and file.find("PyObject_HEAD"):
                review_structs(units, file)
            for directive in file.code.directives:
                if directive.word in (*OPENERS, *ALTERNATIVES):
                    review_condition(units, file, directive, abi3t)

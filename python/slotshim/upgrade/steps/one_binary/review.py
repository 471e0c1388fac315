"""Lists what means something else in one binary, and what the limited API cannot offer."""

from __future__ import annotations

import re

from slotshim.upgrade import supplied
from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing import conditions
from slotshim.upgrade.parsing.preprocessor import ALTERNATIVES, OPENERS, Directive
from slotshim.upgrade.steps.spellings import stand_ins

SUPPLIED = {*" ".join([*stand_ins.ADDED, supplied.CONSTANTS]).split()}
VERSIONS = ("PY_VERSION_HEX", "PY_MINOR_VERSION", "PY_MICRO_VERSION")
GIL = "Py_GIL_DISABLED"
CPYTHONS = re.compile(r"_?Py([A-Z][A-Za-z]*)?_\w+|METH_\w+")
# The limited API defines these whenever the full one does.
UNCHANGED = re.compile(
    r"Py_(PYTHON_H|USING_UNICODE|UNICODE_WIDE|UNUSED|UNREACHABLE|RETURN_\w+|VISIT|MIN|MAX|ABS)"
    r"|PyMODINIT_FUNC|Py(String|Int)_\w+|Py_VERSION_HEX|\w+_H"
)
MENDS = {
    r"_Py[A-Za-z]*_\w+|PyUnstable_\w+": "use a public function",
    "|".join(supplied.MISSING.split()): "slotshim's reference says what to use",
    "PyObject_HEAD_INIT": "create an object at run time, and give a class PyVarObject_HEAD_INIT",
    r"PyHeapTypeObject|PyBaseExceptionObject": "keep your own fields in type data (PEP 697)",
}
# Without the limited API's declaration, or with slotshim's, these have no fields.
BUILT_IN = re.compile(r"Py(List|Tuple|Dict|Set|Bytes|ByteArray|Float|Unicode|Long)Object")


def asked(directive: Directive) -> list[str]:
    """The names that a test asks about, and so does not expand."""
    test = " ".join(token.text for token in directive.tokens)
    return [test] if directive.word.endswith("def") else re.findall(r"defined[( ]+(\w+)", test)


def gil_note(file: File, directive: Directive) -> str:
    assert directive.group
    text = file.text[directive.start : directive.group.directives[-1].end]
    what = f"{GIL} is always defined in one binary, even where the interpreter has the GIL"
    if re.search("Py_BEGIN_ALLOW_THREADS|PyEval_SaveThread", text):
        what += ", so this code may no longer release the GIL"
    return f"{what}; if the branches must differ, test SlotShim_IsFreeThreaded() at run time"


def review_condition(units: Units, file: File, directive: Directive, abi3t: bool) -> None:
    words = [token.text for token in directive.tokens]
    values = {word for word in words if word not in asked(directive)}
    names, notes = units.expanded(values) | {*words}, []
    own = (names & units.macros.keys()) - {*asked(directive)}
    if names & {*VERSIONS} and conditions.holds(" ".join(words), conditions.PREDEFINED) is None:
        why = "it tests the version of the headers, not of the running interpreter"
        notes.append(f"{why}; check that its branch suits every version, or test Py_Version")
    if abi3t and GIL in names:
        notes.append(gil_note(file, directive))
    for name in sorted(names - SUPPLIED - own - {GIL}):
        if name == "Py_LIMITED_API":
            notes.append(f"{name} is now defined; check the branch that this selects")
        elif CPYTHONS.fullmatch(name) and not UNCHANGED.fullmatch(name):
            why = f"{name} depends on the headers, and the limited API may hide it"
            notes.append(f"{why}; check that either branch suits every interpreter")
    for note in notes:
        file.note(directive.end, f"this #{directive.word} changes its meaning: {note}")


def review_names(file: File, units: Units) -> None:
    code = file.code
    for index in code.find(*VERSIONS):
        if not code.macro_at(index):
            mend = "for the running interpreter, use Py_Version"
            file.note_token(index, f"{code.words[index]} is the version of the headers; {mend}")
    for name in filter(BUILT_IN.fullmatch, code.places):
        for index in [index for index in code.find(name) if code.is_name(index + 1)]:
            mend = "keep your own fields in type data (PEP 697)"
            file.note_token(index, f"{name} is embedded: the limited API hides its size; {mend}")
    for pattern, mend in MENDS.items():
        for name in (
            {*filter(re.compile(pattern).fullmatch, code.places)} - SUPPLIED - {*units.macros}
        ):
            for index in [*filter(code.is_live, code.find(name))][:1]:
                file.note_token(index, f"{name} does not suit one binary; {mend}")


def run(units: Units, abi3t: bool) -> None:
    files = set(units.matching("Py|PY_"))
    for file in units.given:
        if units.unit[file] & files:
            review_names(file, units)
            for directive in file.code.directives:
                if directive.word in (*OPENERS, *ALTERNATIVES):
                    review_condition(units, file, directive, abi3t)

"""Puts slotshim's header, and the macros that it reads, ahead of Python.h in every unit."""

from __future__ import annotations

import re
from typing import Iterable

from slotshim.upgrade.analysis.units import File, Units, included_name
from slotshim.upgrade.parsing.preprocessor import Directive

# Each has all that those before it have.
HEADERS = ("Python.h", "slotshim.h", "slotshim_compat.h", "slotshim_full.h")
# Headers of others that include Python.h.
CARRIERS = re.compile(
    r"(.*/)?(pythoncapi_compat|customslots|extensibletype|py3c)\.h"
    r"|(cppy|numpy|pybind11|nanobind|slotshim)/.*|boost/python.*"
)
USES_PYTHON = r"\bPy(Object|TypeObject|MODINIT_FUNC)\b"
FORMAT_READERS = ("PyArg_ParseTuple", "PyArg_ParseTupleAndKeywords", "Py_BuildValue")


def includes(file: File) -> list[Directive]:
    return [directive for directive in file.code.directives if directive.word == "include"]


def rank(name: str) -> int | None:
    base = name.rpartition("/")[2]
    return HEADERS.index(base) if base in HEADERS else None


def level(files: Iterable[File]) -> int:
    """The place in HEADERS of the largest header that one of the files includes."""
    names = [name for file in files for name in file.includes]
    return max((rank(name) or 0 for name in names), default=0)


def brings_python(name: str) -> bool:
    return rank(name) is not None or bool(CARRIERS.fullmatch(name))


def entries(file: File, units: Units, sources: set[File]) -> list[Directive]:
    """The includes at which a build of the file may first meet Python.h outside the given files."""
    found: list[Directive] = []
    for directive in includes(file):
        name = included_name(directive)
        headers = [units.unit[header] for header in file.includes.get(name, [])]
        reached = sources & set().union(*headers)
        # A header that sets the floor must be read before ours, so it has to be given.
        others = ["Py_LIMITED_API" not in it.text for it in reached if not it.is_given]
        is_entry = others and all(others) if reached else brings_python(name)
        if is_entry and not any(file.code.follows(directive.start, it.start) for it in found):
            found.append(directive)
    return found


def place(file: File, directive: Directive, wanted: str, macros: dict[str, str]) -> None:
    code, present = file.code, rank(included_name(directive))
    for name, comment in macros.items():
        if not any(code.follows(directive.start, it.start) for it in code.macros.get(name, [])):
            file.add_line(directive.start, f"#define {name} 1 /* {comment} */")
    if present is not None:
        if present < HEADERS.index(wanted):
            file.splice(directive.tokens[0].start, directive.tokens[-1].end, f'"{wanted}"')
    elif wanted == HEADERS[-1]:
        file.add_line(directive.start, f'#include "{wanted}"')
    elif not level([file]):
        # The full API allows this order, in which the other header still configures Python.h.
        file.splice(directive.end, directive.end, f'\n#include "{wanted}"')


def check_lengths(file: File) -> None:
    code = file.code
    for index in code.find(*FORMAT_READERS):
        arguments = code.words[index : code.closers.get(index + 1, index)]
        if any(word.startswith('"') and "#" in word for word in arguments):
            fix = "check the variable's type, then define PY_SSIZE_T_CLEAN"
            why = "with slotshim's header, its length argument is a Py_ssize_t"
            file.note_token(index, f"a `#` format: {why}; {fix}")


def run(units: Units, wanted: str, macros: dict[str, str]) -> None:
    """`macros` has the comment for each macro to define."""
    sources = {file for file in units.files if any(map(brings_python, file.includes))}
    included = {it for file, unit in units.unit.items() for it in unit if it is not file}
    for file in {*sources, *units.matching(USES_PYTHON)}:
        if file not in included and not units.unit[file] & sources:
            why = "cannot tell where this file includes Python.h"
            fix = f'pass the header that includes it, or add #include "{wanted}" before that'
            file.note(0, f"the include was not added: {why}; {fix}")
        elif file.is_given or wanted == HEADERS[-1]:
            for directive in entries(file, units, sources):
                place(file, directive, wanted, macros)
        if not any("PY_SSIZE_T_CLEAN" in other.text for other in units.together[file]):
            check_lengths(file)

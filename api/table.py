"""Reads names.txt. Run as a script, it prints one line of tab-separated facts for each name."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

TABLE = Path(__file__).resolve().with_name("names.txt")
# The headers that have names of CPython, and the start of the name of the file that maps those.
FULL = "slotshim_full.h"
MAPPED = {
    "slotshim.h": "slotshim",
    "slotshim/pep620.h": "pep620",
    "slotshim_compat.h": "compat",
    FULL: "full",
}
HEADERS = [*MAPPED, "customslots.h", "extensibletype.h"]
FUNCTIONS = ["library", "inline"]
KINDS = [*FUNCTIONS, "variable", "macro", "constant", "type", "missing"]
MARKS = ["-", "pycapi", "pycapi-full", "yields", "own", "ifndef", "by-hand", "pxd"]
PARAMETER = r"\w[\w *]*[ *]\w+"
PROTOTYPE = (
    rf"\w[\w *]*[ *](\w+)\((?:void|{PARAMETER}(?:, {PARAMETER})*(?:, \.\.\.)?)\)(?: except.*)?"
)
# From this floor, only slotshim_full.h defines a CPython name, whether or not CPython has it.
NEWEST = 15
NEVER = 99


class Versions(NamedTuple):
    """A minor version of CPython for each API."""

    full: int
    limited: int


@dataclass(frozen=True)
class Prototype:
    """A function's declaration in C."""

    result: str
    parameters: tuple[str, ...]

    @property
    def arguments(self) -> list[str]:
        return [re.split(r"[ *]", text)[-1] for text in self.parameters if text != "void"]

    @property
    def parameter_types(self) -> list[str]:
        return [re.sub(r"(?<=[ *])\w+$", "", text).strip() for text in self.parameters]


@dataclass(frozen=True)
class Name:
    name: str
    header: str
    topic: str
    kind: str
    marks: frozenset[str]
    # The first versions that have it.
    added: Versions
    # The floors from which CPython's own is used.
    native: Versions
    notes: tuple[str, ...]
    # As the table has it, which may be in Cython's words.
    declaration: str

    @property
    def is_function(self) -> bool:
        return self.kind in FUNCTIONS

    @property
    def is_cpythons(self) -> bool:
        return self.added.full != NEVER

    @property
    def prototype(self) -> Prototype:
        text = re.sub(r"\bobject ", "PyObject *", self.declaration).replace("bint ", "int ")
        result, parameters = text.rpartition(")")[0].split(f"{self.name}(")
        return Prototype(result.strip(), tuple(parameters.split(", ")))


def one_of(word: str, choices: list[str]) -> str:
    if word not in choices:
        raise ValueError(f"`{word}` is none of {', '.join(choices)}")
    return word


def versions(full: str, limited: str) -> Versions:
    known = {**{f"3.{minor}": minor for minor in range(8, NEWEST + 1)}, "-": NEVER}
    return Versions(known[one_of(full, list(known))], known[one_of(limited, list(known))])


def read_row(line: str, header: str, topic: str) -> list[Name]:
    columns = line.split(None, 4)
    if len(columns) < 5:
        raise ValueError("a row has five columns")
    added, kind, declaration = versions(*columns[:2]), one_of(columns[2], KINDS), columns[4]
    marks = frozenset(one_of(mark, MARKS) for mark in columns[3].split(",")) - {"-"}
    if kind in FUNCTIONS:
        match = re.fullmatch(PROTOTYPE, declaration)
        if not match:
            raise ValueError("write the prototype as in `int PyFoo(PyObject *obj, int count)`")
        names = [match[1]]
    else:
        names = declaration.split()
    if not all(name.isidentifier() for name in names):
        raise ValueError(f"a {kind} is declared by its name alone")
    if added.full != NEVER and header not in MAPPED:
        raise ValueError(f"{header} has no names of CPython; move the row to its topic")
    native = Versions(
        min(added.full, NEWEST), min(added.limited, NEVER if header == FULL else NEWEST)
    )
    return [
        Name(name, header, topic, kind, marks, added, native, (), declaration) for name in names
    ]


def with_note(name: Name, line: str) -> Name:
    match = re.fullmatch(r" +(?:note|kept (\S+) (\S+)|limit ([^:]+)): (.+)", line)
    if not match:
        raise ValueError("an indented line is `note:`, `kept FULL LIMITED:` or `limit VERSIONS:`")
    full, limited, which, text = match.groups()
    notes = (*name.notes, f"**Limit ({which}):** {text}" if which else text)
    return replace(name, notes=notes, native=versions(full, limited) if full else name.native)


def read() -> list[Name]:
    names: dict[str, Name] = {}
    paragraph: list[str] = []
    header = topic = ""
    for number, line in enumerate(map(str.rstrip, TABLE.read_text("utf-8").splitlines()), 1):
        try:
            if line.startswith(" "):
                if not paragraph:
                    raise ValueError("a note must follow its rows, with no empty line between")
                names.update({key: with_note(names[key], line) for key in paragraph})
            elif line[:1] in ("", "#", "="):
                header = one_of(line[2:], HEADERS) if line.startswith("= ") else header
                topic, paragraph = line[3:] if line.startswith("== ") else topic, []
            else:
                for name in read_row(line, header, topic):
                    if names.setdefault(name.name, name) is not name:
                        raise ValueError(f"{name.name} is listed twice")
                    paragraph.append(name.name)
        except ValueError as error:
            raise SystemExit(f"{TABLE}:{number}: error: {error}") from None
    return list(names.values())


def main() -> None:
    for name in read():
        print(name.name, name.kind, name.header, *name.added, *name.native, sep="\t")


if __name__ == "__main__":
    main()

"""Reads names.txt. Run as a script, it prints one line of tab-separated facts for each name."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, NamedTuple

TABLE = Path(__file__).resolve().with_name("names.txt")
KINDS = {"library", "inline", "variable", "macro", "constant", "type", "missing"}
MARKS = {"pycapi", "pycapi-full", "own", "ifndef", "by-hand", "pxd"}
# From this floor the headers define no CPython name, whether or not CPython has it.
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
        return self.kind in ("library", "inline")

    @property
    def is_cpythons(self) -> bool:
        return self.added.full != NEVER

    @property
    def prototype(self) -> Prototype:
        text = re.sub(r"\bobject ", "PyObject *", self.declaration).replace("bint ", "int ")
        result, parameters = text.rpartition(")")[0].split(f"{self.name}(")
        return Prototype(result.strip(), tuple(parameters.split(", ")))


def versions(full: str, limited: str) -> Versions:
    return Versions(*(NEVER if text == "-" else int(text[2:]) for text in (full, limited)))


def read_notes(lines: list[str]) -> tuple[Versions | None, tuple[str, ...]]:
    """The floors that a `kept` note gives, and the text of every note."""
    kept, texts = None, []
    for line in lines:
        label, text = line.strip().split(": ", 1)
        word, _, which = label.partition(" ")
        if word not in ("kept", "note", "limit"):
            raise ValueError(f"{word} is not a kind of note")
        kept = versions(*which.split()) if word == "kept" else kept
        texts.append(f"**Limit ({which}):** {text}" if word == "limit" else text)
    return kept, tuple(texts)


def read_paragraph(lines: list[str], header: str, topic: str) -> Iterator[Name]:
    kept, notes = read_notes([line for line in lines if line.startswith(" ")])
    for row in [line for line in lines if not line.startswith(" ")]:
        full, limited, kind, listed, declaration = row.split(None, 4)
        marks, added = frozenset(listed.split(",")) - {"-"}, versions(full, limited)
        if kind not in KINDS or marks - MARKS:
            raise ValueError(f"{declaration} has an unknown kind or mark")
        if ("(" in declaration) != (kind in ("library", "inline")):
            raise ValueError(f"{declaration} does not suit the kind {kind}")
        native = kept or Versions(min(added.full, NEWEST), min(added.limited, NEWEST))
        for name in re.findall(r"(\w+)\(", declaration) or declaration.split():
            yield Name(name, header, topic, kind, marks, added, native, notes, declaration)


def read() -> list[Name]:
    names: dict[str, Name] = {}
    header = topic = ""
    for paragraph in re.sub(r"(?m)^#.*\n", "", TABLE.read_text("utf-8")).strip().split("\n\n"):
        if paragraph.startswith("= "):
            header = paragraph[2:]
        elif paragraph.startswith("== "):
            topic = paragraph[3:]
        else:
            try:
                for name in read_paragraph(paragraph.splitlines(), header, topic):
                    if names.setdefault(name.name, name) is not name:
                        raise ValueError(f"{name.name} is listed twice")
            except (TypeError, ValueError) as error:
                raise SystemExit(f"error: {TABLE.name}: {error}, in:\n{paragraph}") from None
    return list(names.values())


def main() -> None:
    for name in read():
        print(name.name, name.kind, *name.added, *name.native, sep="\t")


if __name__ == "__main__":
    main()

"""The files of a project: which are compiled together, and the edits and notes that each gets."""

from __future__ import annotations

import os
import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Callable

from slotshim.upgrade import edits, files
from slotshim.upgrade.edits import Edit
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.parsing.outline import Outline
from slotshim.upgrade.parsing.preprocessor import Directive

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<]|(?<=\s)\b)([^">\n]+)', re.MULTILINE)
# Headers that are not the project's to change, even if it has a copy.
FOREIGN = re.compile(
    r"(.*/)?(Python|datetime|marshal|pyconfig|pyport|pythread|structmember|pythoncapi_compat"
    r"|slotshim\w*|(bytes|dict|float|frame|list|long|tuple|unicode)object)\.h"
)


def included_name(directive: Directive) -> str:
    return directive.argument.strip('<>"')


@dataclass(frozen=True)
class Result:
    text: str
    # For each line of `text`, the line of the original that it came from. Both count from 0.
    origins: list[int]
    # What is left for a person, by the line of `text`.
    notes: list[tuple[int, str]]


class File:
    """A file that is not given is a header found by an include. It is read, but never changed."""

    def __init__(self, path: Path, text: str, is_given: bool) -> None:
        self.path, self.text, self.is_given = path, text, is_given
        self.origins = list(range(text.count("\n") + 1))
        # For each name in an include, the project's files that it may mean.
        self.includes: dict[str, list[File]] = {}
        # The includes that may be the project's, and were not found or could not be read.
        self.missing: list[str] = []
        self.error: FileError | None = None
        self.edits: list[Edit] = []
        self.notes: set[tuple[int, str]] = set()

    @cached_property
    def code(self) -> Outline:
        try:
            return Outline(self.text)
        except FileError as error:
            self.error = error
            return Outline("")

    @cached_property
    def _line_ends(self) -> list[int]:
        return [match.start() for match in re.finditer("\n", self.text)]

    @cached_property
    def words(self) -> set[str]:
        return {word[0] for word in re.finditer(r"[\w$]+", self.text)}

    def find(self, name: str) -> list[int]:
        """Like `code.find`, but a file that lacks the name needs no tokens."""
        return self.code.find(name) if name in self.words else []

    def splice(self, start: int, end: int, text: str, rank: int = 0) -> None:
        self.edits.append(Edit(start, end, text, rank))

    def replace(self, index: int, text: str) -> None:
        self.splice(self.code.tokens[index].start, self.code.tokens[index].end, text)

    def wrap(self, first: int, last: int, before: str, end: int, after: str) -> None:
        """Puts `before` ahead of the tokens, and `after` in place of the next ones up to `end`."""
        tokens = self.code.tokens
        self.splice(tokens[first].start, tokens[first].start, before, -end)
        self.splice(tokens[last].end, tokens[end].end, after)

    def remove(self, start: int, end: int) -> None:
        """Removes text, with its line if nothing else is on it."""
        margin = self.text.rfind("\n", 0, start) + 1
        rest = self.text[end : end + 200].partition("\n")
        if not self.text[margin:start].strip() and not rest[0].strip():
            start, end = margin, end + len(rest[0] + rest[1])
        self.splice(start, end, "")

    def add_line(self, position: int, line: str) -> None:
        """Adds a directive ahead of a place."""
        margin = self.text.rfind("\n", 0, position) + 1
        if self.text[margin:position].strip():
            margin, line = position, f"\n{line}"
        self.splice(margin, margin, f"{line}\n")

    def note(self, position: int, text: str) -> None:
        if self.code.lines.branch(position).live:
            self.notes.add((self.origins[bisect_left(self._line_ends, position)], text))

    def note_token(self, index: int, text: str) -> None:
        self.note(self.code.tokens[index].start, text)

    def apply(self) -> None:
        if self.edits and self.is_given:
            try:
                self.text, self.origins = edits.apply(self.text, self.edits, self.origins)
            except FileError as error:
                self.error = error
            self.includes = {
                name: self.includes.get(name, []) for _, name in INCLUDE.findall(self.text)
            }
            self.forget_code()
        self.edits = []

    def forget_code(self) -> None:
        for cached in ("code", "_line_ends", "words"):
            vars(self).pop(cached, None)

    def result(self) -> Result | FileError:
        lines = {(bisect_left(self.origins[:-1], line), note) for line, note in self.notes}
        return self.error or Result(self.text, self.origins, sorted(lines))


class Units:
    """A unit is a file with all that it includes, directly or not."""

    def __init__(self, texts: dict[Path, str]) -> None:
        self.given = [File(path, text, True) for path, text in texts.items()]
        self.files = list(self.given)
        self._by_path = {os.path.realpath(file.path): file for file in self.given}
        for file in self.files:
            for quote, name in INCLUDE.findall(file.text):
                file.includes.setdefault(name, [])
                if not FOREIGN.fullmatch(name):
                    file.includes[name] = self._find(file, name, quote == '"')
                    file.missing += [name] * (quote != "<" and not file.includes[name])
        self.unit = {file: self._included(file) for file in self.files}
        self.together: dict[File, set[File]] = {file: set() for file in self.files}
        for unit in self.unit.values():
            for file in unit:
                self.together[file] |= unit

    def _find(self, file: File, name: str, is_quoted: bool) -> list[File]:
        """The file beside this one, or else each given file that an include path could offer."""
        beside = file.path.parent / name
        if is_quoted and os.path.isfile(beside):
            real = os.path.realpath(beside)
            if real not in self._by_path:
                try:
                    self._by_path[real] = File(beside, files.read(beside).text, False)
                except FileError:
                    return []
                self.files.append(self._by_path[real])
            return [self._by_path[real]]
        ending = os.sep + os.path.normpath(name)
        return [it for path, it in self._by_path.items() if path.endswith(ending) and it != file]

    def _included(self, file: File) -> set[File]:
        found, pending = {file}, [file]
        while pending:
            for headers in pending.pop().includes.values():
                pending += [header for header in headers if header not in found]
                found.update(headers)
        return found

    def matching(self, pattern: str) -> list[File]:
        """The files whose text has the pattern. Others, such as big tables, need no tokens."""
        return [file for file in self.files if re.search(pattern, file.text)]

    @cached_property
    def macros(self) -> dict[str, set[str]]:
        """The words in the bodies of each macro that concerns Python."""
        found: dict[str, set[str]] = {}
        for file in self.matching("Py|PY_"):
            for name, definitions in file.code.macros.items():
                words = {token.text for it in definitions for token in it.tokens[1:]}
                found.setdefault(name, set()).update(words)
        return found

    def expanded(self, words: set[str]) -> set[str]:
        """The words, and all those that the macros among them stand for."""
        found, pending = set(words), list(words)
        while pending:
            new = self.macros.get(pending.pop(), set()) - found
            found |= new
            pending += new
        return found

    def run(self, step: Callable[..., None], **options: object) -> None:
        """Runs a step, and applies its edits."""
        step(self, **options)
        vars(self).pop("macros", None)
        for file in self.given:
            for name, headers in file.includes.items():
                for header in {it for found in headers for it in self.unit[found]}:
                    if header.edits and not header.is_given:
                        note = f"{header.path} needs changes too; pass it with the other files"
                        file.note(file.text.index(name), note)
        for file in self.files:
            file.apply()

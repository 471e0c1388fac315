"""Gives each static class the type SlotShim_StaticType, and its old name to a macro."""

from __future__ import annotations

from dataclasses import dataclass

from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing.outline import Outline

OLD, NEW, SUFFIX = "PyTypeObject", "SlotShim_StaticType", "_def"
BY_HAND = f"declare it as {NEW}, and use it through SlotShim_TYPE"


@dataclass(eq=False)
class Declaration:
    file: File
    # The tokens of the type and of the declared name.
    kind: int
    index: int
    # Without the suffix.
    name: str

    @property
    def is_new(self) -> bool:
        return self.file.code.words[self.kind] == NEW

    @property
    def start(self) -> int:
        code = self.file.code
        macro = code.macro_at(self.kind)
        return (macro or code.tokens[code.declaration_start(self.kind)]).start

    def says(self, word: str) -> bool:
        code = self.file.code
        return word in code.words[code.statement_start(self.kind) : self.kind]


def declarators(code: Outline, kind: int) -> list[int | None]:
    """For each thing that a statement declares, its name, or None if it is no plain variable."""
    found: list[int | None] = []
    index = kind
    while not found or (code.words[index] == "," and code.words[code.parents[kind]] != "("):
        index += 1
        while code.is_name(index) and (code.is_name(index + 1) or code.reads(index + 1, ": :")):
            if code.words[index + 1].startswith("__"):
                break
            index += 1 if code.is_name(index + 1) else 3
        is_plain = code.is_name(index) and code.words[index + 1] not in ("(", "[", "##")
        found.append(index if is_plain else None)
        index = code.next_outside(index, ",", ";") if is_plain or found[1:] else kind
    return found


def declarations(file: File) -> list[Declaration]:
    code, found = file.code, []
    for kind in code.find(OLD, NEW):
        names = declarators(code, kind)
        after, macro = kind + 1 + (code.words[kind + 1] == "const"), code.macro_at(kind)
        if not code.is_name(after) and not any(names):
            continue
        here = [
            Declaration(file, kind, index, code.words[index])
            for index in names
            if index is not None
        ]
        if code.words[kind] == NEW:
            for it in here:
                it.name = it.name[: -len(SUFFIX)] if it.name.endswith(SUFFIX) else ""
            found += [it for it in here if it.name]
            continue
        head = {*code.words[code.statement_start(kind) : kind]}
        words = [token.text for token in macro.tokens] if macro else []
        if len(here) < len(names) or "typedef" in head:
            why = "it is not declared as a plain variable"
        elif any(it.name in words[: words.index(OLD)] for it in here if macro):
            why = "its name is a macro's parameter"
        elif code.scope(kind) != "file" and not head & {"static", "extern"}:
            why = "it is a member or a local variable"
        else:
            found += here
            continue
        file.note_token(kind, f"this {OLD} stays: {why}; {BY_HAND}")
    return found


def is_member(code: Outline, index: int) -> bool:
    return code.words[index - 1] in ("->", ".")


def qualified_start(code: Outline, index: int) -> int:
    return code.operand_start(index) or index if code.reads(index - 2, ": :") else index


class StaticClass:
    """The declarations of one name that are compiled together, and the files that see them."""

    def __init__(self, group: list[Declaration], users: set[File]) -> None:
        self.group, self.name = group, group[0].name
        declared = {(it.file, it.index) for it in group}
        self.uses = [
            (file, index)
            for file in users
            if self.name in file.text
            for index in file.code.find(self.name)
            if (file, index) not in declared
        ]
        self.users = users

    def is_redeclared(self, code: Outline, index: int) -> bool:
        """Whether this mention declares a pointer of the same name."""
        return code.words[index - 1] == "*" and code.is_name(index - 2)

    def objection(self, defined: set[str]) -> str | None:
        if self.name not in defined:
            return "no file given defines it; if it is the project's, give that file too"
        if any(file.code.find(self.name + SUFFIX) for file in self.users if SUFFIX in file.text):
            return f"the name {self.name}{SUFFIX} is taken; rename that and run again"
        for file, index in self.uses:
            code = file.code
            if self.is_redeclared(code, index) and code.scope(index) != "struct":
                return f"a variable in {file.path.name} has its name too; rename that and run again"
            if code.words[code.parents[index] - 1].startswith("PyStructSequence_InitType"):
                return (
                    "the limited API has no static struct sequences; use PyStructSequence_NewType"
                )
        return None

    def allows_macro(self) -> bool:
        """A macro cannot stand for a name that is also a member, or that C++ qualifies."""
        places = [*self.uses, *((it.file, it.index) for it in self.group)]
        return not any(
            is_member(file.code, index)
            or file.code.reads(index - 2, ": :")
            or file.code.scope(index) == "struct"
            for file, index in places
        )

    def declare(self, units: Units, has_macro: bool) -> None:
        for it in self.group:
            if it.is_new:
                continue
            it.file.replace(it.index, it.index, self.name + SUFFIX)
            if has_macro and not any(is_before(other, it, units) for other in self.group):
                macro = f"#define {self.name} (*SlotShim_TYPE(&{self.name}{SUFFIX}))"
                it.file.add_line(it.start, macro)

    def respell(self, file: File, index: int, has_macro: bool, kinds: set[int]) -> None:
        code, renamed = file.code, self.name + SUFFIX
        first = qualified_start(code, index)
        is_address = code.words[first - 1] == "&" and code.words[index + 1] not in (".", "->")
        if is_member(code, index) or code.words[index - 1] == "##" or code.words[index + 1] == "##":
            return
        outer = outermost(code, index)
        head = range(code.statement_start(outer), outer)
        is_field = code.words[index + 1] == "." and code.words[index + 2].startswith("tp_")
        if is_field or (is_address and kinds.intersection(head)):
            file.replace(index, index, renamed)
            return
        if not has_macro and is_address:
            file.replace(first - 1, first - 1, "SlotShim_TYPE(&")
            file.replace(index, index, f"{renamed})")
        words = [code.words[at] for at in head]
        is_static = "static" in words or (code.scope(outer) == "file" and outer < code.code_end)
        if is_address and is_static and "=" in words and file.path.suffix in (".c", ".h"):
            why = "its address is no constant in one binary"
            mend = "put NULL here, and assign the address in the module's init function"
            file.note_token(index, f"{self.name} is in a static initializer: {why}; {mend}")


def is_before(earlier: Declaration, later: Declaration, units: Units) -> bool:
    """Whether the macro that goes with one declaration is sure to be defined at the other."""
    code = earlier.file.code
    if earlier.file is later.file:
        return code.follows(later.start, earlier.start)
    is_mutual = later.file in units.unit[earlier.file]
    is_header = earlier.file in units.unit[later.file] and earlier.file.path.suffix != ".c"
    return is_header and not is_mutual and not code.branches(earlier.start)


def outermost(code: Outline, index: int) -> int:
    """The token itself, or the outermost bracket around it that is part of the same statement."""
    while code.words[code.parents[index]] in ("(", "[") or code.scope(index) == "initializer":
        index = code.parents[index]
    return index


def run(units: Units) -> None:
    found = [it for file in units.matching(f"{OLD}|{NEW}") for it in declarations(file)]
    defined = {it.name for it in found if not it.says("extern") or it.says('"C"')}
    by_name: dict[str, list[Declaration]] = {}
    for it in found:
        by_name.setdefault(it.name, []).append(it)
    classes = []
    for group in by_name.values():
        users = {file for it in group for file in units.together[it.file]}
        cls = StaticClass(group, users)
        why = not all(it.is_new for it in group) and cls.objection(defined)
        if why:
            for it in group:
                it.file.note_token(it.index, f"{it.name} stays a {OLD}: {why}")
        else:
            classes.append(cls)
    kinds: dict[File, set[int]] = {file: set() for file in units.files}
    for it in [it for cls in classes for it in cls.group]:
        if not it.is_new and it.kind not in kinds[it.file]:
            it.file.replace(it.kind, it.kind, NEW)
        kinds[it.file].add(it.kind)
    for cls in classes:
        has_macro = cls.allows_macro()
        cls.declare(units, has_macro)
        for file, index in cls.uses:
            cls.respell(file, index, has_macro, kinds[file])

"""Gives each static class the type SlotShim_StaticType, and its old name to a macro."""

from __future__ import annotations

from dataclasses import dataclass

from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing.outline import Outline, split_macro
from slotshim.upgrade.steps.spellings import accessors

OLD, NEW, SUFFIX = "PyTypeObject", "SlotShim_StaticType", "_def"
# What precedes a base or a metaclass in a macro that holds part of an initializer.
LINKS = ("tp_base =", "PyVarObject_HEAD_INIT (")
# Only the class, not its definition, is sure to have these as objects, so they are read there.
COMPUTED = ("tp_base", "tp_bases", "tp_mro")
BY_HAND = f"declare it as {NEW}, and use it through SlotShim_TYPE"


@dataclass(eq=False)
class Declaration:
    file: File
    # The tokens of the type and of the declared name.
    kind: int
    index: int

    def __post_init__(self) -> None:
        code = self.file.code
        self.is_new = code.words[self.kind] == NEW
        self.name = code.words[self.index][: -len(SUFFIX) if self.is_new else None]
        first = self.kind - 2 * is_wrapped(code, self.kind)
        self.start = (code.macro_at(first) or code.tokens[code.declaration_start(first)]).start
        self.head = code.words[code.statement_start(first) : first]
        is_extern = "extern" in self.head or first != self.kind
        self.defines = not is_extern or code.words[self.index + 1] in ("=", "{")


def is_wrapped(code: Outline, kind: int) -> bool:
    """As in `PyAPI_DATA(PyTypeObject) name;`."""
    return code.reads(kind - 1, f"( {code.words[kind]} )") and code.words[kind - 2].endswith("DATA")


def declarators(code: Outline, kind: int) -> list[int]:
    """For each thing that a statement declares, its name, or 0 if it is no plain variable."""
    found: list[int] = []
    index = kind + is_wrapped(code, kind) + 1
    index += code.words[index] == "const"
    while code.is_name(index):
        if code.reads(index + 1, ": :") and code.is_name(index + 3):
            index += 3
        elif code.is_name(index + 1) and not code.words[index + 1].startswith("__"):
            index += 1
        else:
            found.append(index * (code.words[index + 1] not in ("(", "[", "##")))
            index = code.next_outside(index, ",", ";") + 1
            if code.words[index - 1] != "," or code.words[code.parents[kind]] == "(":
                return found
    return found and [*found, 0]


def declarations(file: File) -> list[Declaration]:
    code, found = file.code, []
    for kind in code.find(OLD, NEW):
        names, macro = declarators(code, kind), code.macro_at(kind)
        here = [Declaration(file, kind, index) for index in names if index]
        parameters = {token.text for token in split_macro(macro)[0]} if macro else set()
        if not names or code.words[kind] == NEW:
            found += [it for it in here if code.words[it.index].endswith(SUFFIX)]
            continue
        if not all(names) or "typedef" in here[0].head:
            why = "it is not declared as a plain variable"
        elif any(it.name in parameters for it in here):
            why = "its name is a macro's parameter"
        elif code.scope(here[0].index) != "file" and not {"static", "extern"} & {*here[0].head}:
            why = "it is a member or a local variable"
        else:
            found += here
            continue
        file.note_token(kind, f"this {OLD} was not converted: {why}; {BY_HAND}")
    return found


def is_pointer(code: Outline, index: int) -> bool:
    """Whether a pointer is declared here."""
    return code.words[index - 1] == "*" and code.is_name(index - 2)


def is_before(earlier: Declaration, later: Declaration, units: Units) -> bool:
    """Whether the macro that goes with one declaration is sure to be defined at the other."""
    code = earlier.file.code
    if earlier.file is later.file:
        return code.follows(later.start, earlier.start)
    is_mutual = later.file in units.unit[earlier.file]
    is_header = earlier.file in units.unit[later.file] and earlier.file.path.suffix != ".c"
    return is_header and not is_mutual and not code.branches(earlier.start)


class StaticClass:
    """The declarations of one name, and its other mentions in the files that see them."""

    def __init__(self, group: list[Declaration], units: Units) -> None:
        self.group, self.name, self.units = group, group[0].name, units
        self.renamed = self.name + SUFFIX
        self.users = {file for it in group for file in units.together[it.file]}
        declared = {(it.file, it.index) for it in group}
        places = [(file, index) for file in self.users for index in file.find(self.name)]
        self.uses = [place for place in places if place not in declared]
        # A macro cannot stand for a name that is also a member, or that C++ qualifies.
        self.has_macro = not any(
            file.code.is_member(index)
            or file.code.reads(index - 2, ": :")
            or file.code.scope(index) == "struct"
            for file, index in [*places, *declared]
        )

    def objection(self) -> str | None:
        if any(it.is_new for it in self.group):
            return None
        if not any(it.defines for it in self.group):
            return "none of these files defines it; if it is yours, pass its file too"
        if any(file.find(self.renamed) for file in self.users):
            return f"the name {self.renamed} is already in use; rename that and run again"
        for file, index in self.uses:
            code = file.code
            if is_pointer(code, index) and code.scope(index) != "struct":
                return "a variable has the same name; rename that and run again"
            if code.words[code.parents[index] - 1].startswith("PyStructSequence_InitType"):
                return "it is a struct sequence; create it with PyStructSequence_NewType"
        return None

    def declare(self) -> None:
        for it in [it for it in self.group if not it.is_new]:
            it.file.replace(it.index, self.renamed)
            if self.has_macro and not any(is_before(one, it, self.units) for one in self.group):
                it.file.add_line(it.start, f"#define {self.name} (*SlotShim_TYPE(&{self.renamed}))")

    def respell(self, file: File, index: int, kinds: set[int]) -> None:
        """`kinds` has the type's token in each of the file's declarations of a class."""
        code, words = file.code, file.code.words
        if code.is_member(index) or is_pointer(code, index) or "##" in words[index - 1 : index + 2]:
            return
        first, head = code.operand_start(index) or index, code.statement_head(index)
        is_address = words[first - 1] == "&" and words[index + 1] != "."
        is_shared_field = code.macro_at(index) and " ".join(words[first - 3 : first - 1]) in LINKS
        field = words[index + 2] if words[index + 1] == "." else ""
        is_computed = field in COMPUTED and not accessors.is_changed(code, first, index + 2)
        is_field = field.startswith("tp_") and not is_computed
        if is_field or (is_address and (kinds.intersection(head) or is_shared_field)):
            file.replace(index, self.renamed)
            return
        if not self.has_macro and is_address:
            file.replace(first - 1, "SlotShim_TYPE(&")
            file.replace(index, f"{self.renamed})")
        elif not self.has_macro and is_computed:
            file.wrap(first, index, "SlotShim_TYPE(&", index + 1, f"{SUFFIX})->")
        elif not self.has_macro:
            fix = f"if this is the class, write *SlotShim_TYPE(&{self.renamed})"
            file.note_token(
                index, f"{self.name} was not changed: the class is now {self.renamed}; {fix}"
            )
        elif not is_address and self.is_quoted_later(words[code.parents[index] - 1]):
            why = "it is now a macro, which expands before an inner macro makes it a string"
            file.note_token(
                index, f"{self.name} may become the wrong string: {why}; pass the string itself"
            )
        start, outer = words[head.start : head.stop], head.stop
        is_static = "static" in start or (code.scope(outer) == "file" and not code.macro_at(outer))
        if is_address and is_static and "=" in start and file.path.suffix in (".c", ".h"):
            why = "under the limited API, its address is not a constant"
            fix = "put NULL here, and assign the address in the module's init function"
            if code.scope(outer) != "file":
                fix = f"delete `static` if the variable need not outlive the call; or else {fix}"
            file.note_token(index, f"{self.name} is in a static initializer: {why}; {fix}")

    def is_quoted_later(self, callee: str) -> bool:
        inner = self.units.macros.get(callee, set()) - {"#"}
        return callee == "Py_STRINGIFY" or bool({"#", "Py_STRINGIFY"} & self.units.expanded(inner))


def respell_heads(file: File, kinds: set[int]) -> None:
    """CPython takes the header of a plain object for a class, but SlotShim_StaticType does not."""
    code = file.code
    for index in filter(code.is_live, code.find("PyObject_HEAD_INIT")):
        brace, end = code.parents[index], code.closers.get(index + 1)
        if end and kinds.intersection(range(code.statement_start(brace), brace)):
            file.replace(index, "PyVarObject_HEAD_INIT")
            file.replace(end, ", 0)")


def run(units: Units) -> None:
    groups: dict[str, list[Declaration]] = {}
    for file in units.matching(f"{OLD}|{NEW}"):
        for it in declarations(file):
            groups.setdefault(it.name, []).append(it)
    classes = [StaticClass(group, units) for group in groups.values()]
    reasons = {cls: cls.objection() for cls in classes}
    # Classes that share a declaration share its type.
    while refused := [cls for cls in classes if reasons[cls]]:
        stuck = {(it.file, it.kind) for cls in refused for it in cls.group}
        classes = [cls for cls in classes if not reasons[cls]]
        for cls in classes:
            if any((it.file, it.kind) in stuck for it in cls.group):
                reasons[cls] = "it is declared with an unconverted class; declare it on its own"
    for cls in filter(reasons.get, reasons):
        for it in cls.group:
            it.file.note_token(it.index, f"{it.name} stays a {OLD}: {reasons[cls]}")
    kinds: dict[File, set[int]] = {file: set() for file in units.files}
    for it in [it for cls in classes for it in cls.group]:
        if not it.is_new and it.kind not in kinds[it.file]:
            it.file.replace(it.kind, NEW)
        kinds[it.file].add(it.kind)
    for file in [file for file in kinds if kinds[file]]:
        respell_heads(file, kinds[file])
    for cls in classes:
        cls.declare()
        for file, index in cls.uses:
            cls.respell(file, index, kinds[file])

"""Replaces access to the fields of every object's header by Py_TYPE and its kin."""

from __future__ import annotations

import re

from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing.outline import CONTROLS, EDGE, Outline

ACCESSORS = {"ob_type": "TYPE", "ob_size": "SIZE", "ob_refcnt": "REFCNT"}
STEPS = ("++", "--")
ASSIGNMENT = re.compile(r"([-+*/|&^]|% |< <|> >)?= ")


def is_changed(code: Outline, first: int, last: int) -> bool:
    """Whether the expression is assigned to, or has its address taken."""
    words = code.words
    if words[last + 1] in ("[", "(", "->"):
        return False
    is_binary = code.is_name(first - 2) or code.tokens[first - 2].kind == "literal"
    is_addressed = words[first - 1] == "&" and not is_binary and words[first - 2] not in (")", "]")
    is_assigned = ASSIGNMENT.match(" ".join([*words[last + 1 : last + 3], ""]))
    return (
        bool(is_addressed or is_assigned) or words[first - 1] in STEPS or words[last + 1] in STEPS
    )


def assign(file: File, first: int, last: int, end: int, opening: str) -> bool:
    """Turns the statement `first..last..end = value` into a call. Returns whether it is one."""
    code = file.code
    before, stop = code.words[first - 1], code.next_outside(end + 1, ";", ",")
    follows_test = before == ")" and code.words[code.parents[first - 1] - 1] in CONTROLS
    is_statement = before in (EDGE, ";", "{", "}", ":", "else", "do") or follows_test
    start, finish = code.tokens[first].start, code.tokens[stop - 1].end
    is_whole = code.lines.branch(start) is code.lines.branch(finish)
    if not (is_statement and is_whole and code.words[end + 1] == "=" and code.words[stop] != ","):
        return False
    file.splice(start, start, opening, -stop)
    file.splice(code.tokens[last].end, code.tokens[end + 2].start, ", ")
    file.splice(finish, finish, ")")
    return True


def read(file: File, first: int, last: int, end: int, function: str, address: str) -> None:
    """Turns `first..last..end` into a call with the argument `first..last`."""
    code = file.code
    if not address and code.closers.get(first) == last and code.words[first] == "(":
        file.wrap(first, last, function, end, "")
    else:
        file.wrap(first, last, f"{function}({address}", end, ")")


def has_own_member(units: Units, file: File, field: str) -> bool:
    """Whether a struct that the file can see has a member with the name of one of CPython's."""
    return any(
        other.code.scope(index) == "struct" or other.code.reads(index - 2, "( *")
        for other in units.together[file]
        if field in other.text
        for index in other.code.find(field)
        if other.code.words[index - 1] not in ("->", ".")
    )


def is_declared_object(code: Outline, first: int, last: int) -> bool:
    """Whether a cast, or the nearest declaration of a name, says that it points to an object."""
    kinds = ("PyObject", "PyVarObject")
    if first != last:
        return code.reads(first, "( (") and code.words[first + 2] in kinds
    earlier = [at for at in code.find(code.words[last]) if at < last and code.words[at - 1] == "*"]
    return bool(earlier) and code.words[earlier[-1] - 2] in kinds


def replace_field(units: Units, file: File, index: int, is_own: bool) -> None:
    code, field, operator = file.code, file.code.words[index], index - 1
    while code.reads(operator - 1, "ob_base .") and code.words[operator - 2] in ("->", "."):
        operator -= 2
    first, last = code.operand_start(operator - 1), operator - 1
    name, address = ACCESSORS[field], "&" * (code.words[operator] == ".")
    macro, is_direct = code.macro_at(index), operator == index - 1
    if not first or (macro and macro.tokens[0].text == f"Py_{name}"):
        return
    what = f"{field} is accessed directly"
    is_doubtful = is_own or any(other.lacks_header for other in units.unit[file])
    if is_direct and (address or (is_doubtful and not is_declared_object(code, first, last))):
        why = "it may be a member of the project's own struct"
        file.note_token(index, f"{what}: {why}; if it is CPython's, use Py_{name}")
    elif not is_changed(code, first, index):
        read(file, first, last, index, f"Py_{name}", address)
    elif not assign(file, first, last, index, f"Py_SET_{name}({address}"):
        why = "it is changed in place, or its address is used"
        file.note_token(index, f"{what}: {why}; use Py_SET_{name}")


def replace_target(file: File, index: int) -> None:
    """Before 3.11, a program could assign to Py_TYPE(obj)."""
    code, name = file.code, file.code.words[index].replace("Py_", "Py_SET_")
    end, macro = code.closers.get(index + 1), code.macro_at(index)
    if not end or not is_changed(code, index, end) or (macro and macro.tokens[0].text == name):
        return
    if assign(file, index, end - 1, end, ""):
        file.replace(index, index, name)
    else:
        why = "it is changed in place, or its address is used"
        file.note_token(index, f"{code.words[index]} is no variable: {why}; use {name}")


def run(units: Units) -> None:
    for file in units.matching("ob_|Py_"):
        for field, name in ACCESSORS.items():
            is_own = field in file.text and has_own_member(units, file, field)
            for index in file.code.find(field):
                if file.code.words[index - 1] in ("->", "."):
                    replace_field(units, file, index, is_own)
            for index in file.code.find(f"Py_{name}"):
                replace_target(file, index)

"""Replaces access to the fields of every object's header by Py_TYPE and its kin."""

import re
from bisect import bisect_left

from slotshim.upgrade.analysis.units import File, Units
from slotshim.upgrade.parsing.outline import CONTROLS, EDGE, Outline
from slotshim.upgrade.steps.spellings import stand_ins

ACCESSORS = {"ob_type": "TYPE", "ob_size": "SIZE", "ob_refcnt": "REFCNT"}
OBJECTS = ("PyObject", "PyVarObject")
# How far back a declaration is sought.
MOST_MENTIONS = 200
STEPS = {"++", "--"}
ASSIGNMENT = re.compile(r"([-+*/|&^]|% |< <|> >)?= ")


def is_changed(code: Outline, first: int, last: int) -> bool:
    """Whether the expression is assigned to, or has its address taken."""
    words = code.words
    if words[last + 1] in ("[", "(", "->"):
        return False
    is_binary = code.is_name(first - 2) or code.tokens[first - 2].kind == "literal"
    is_addressed = words[first - 1] == "&" and not is_binary and words[first - 2] not in (")", "]")
    is_assigned = ASSIGNMENT.match(" ".join([*words[last + 1 : last + 3], ""]))
    return bool(is_addressed or is_assigned or STEPS & {words[first - 1], words[last + 1]})


def assign(file: File, first: int, last: int, end: int, opening: str) -> bool:
    """Turns the statement `first..last..end = value` into a call. Returns whether it is one."""
    code = file.code
    before, stop = code.words[first - 1], code.next_outside(end + 1, ";", ",")
    follows_test = before == ")" and code.words[code.parents[first - 1] - 1] in CONTROLS
    is_statement = before in (EDGE, ";", "{", "}", ":", "else", "do") or follows_test
    start, finish = code.tokens[first].start, code.tokens[stop - 1].end
    is_whole = code.lines.branch(start) is code.lines.branch(finish)
    is_plain = code.words[end + 1] == "=" and stop > end + 2
    if not (is_statement and is_whole and is_plain and code.words[stop] in (";", "}", EDGE)):
        return False
    file.splice(start, start, opening, -stop)
    file.splice(code.tokens[last].end, code.tokens[end + 2].start, ", ")
    file.splice(finish, finish, ")")
    return True


def read(file: File, first: int, last: int, end: int, function: str, address: str) -> None:
    """Turns `first..last..end` into a call with the argument `first..last`."""
    code = file.code
    if not address and code.closers.get(first) == last and code.words[first] == "(":
        # As in `return(obj)->ob_type`.
        gap = " " * file.text[code.tokens[first].start - 1].isalnum()
        file.wrap(first, last, gap + function, end, "")
    else:
        file.wrap(first, last, f"{function}({address}", end, ")")


def has_own_member(units: Units, file: File, field: str) -> bool:
    """Whether a struct that the file can see has a member with the name of one of CPython's."""
    return any(
        other.code.scope(index) == "struct" or other.code.reads(index - 2, "( *")
        for other in units.together[file]
        for index in other.find(field)
        if not other.code.is_member(index)
    )


def declared_type(code: Outline, first: int, last: int) -> str:
    """What a pointer points to, by its cast or by the nearest declaration of its name."""
    if code.words[last] == ")":
        return code.words[first + 2] if code.reads(first, "( (") else ""
    places = code.places.get(code.words[last], [])
    end = bisect_left(places, last)
    for at in reversed(places[max(0, end - MOST_MENTIONS) : end]):
        if code.words[at - 1] == "*" or code.is_name(at - 1):
            is_listed = code.words[at - 2] == ","
            return code.words[code.statement_start(at) if is_listed else at - 2]
    return ""


def replace_field(units: Units, file: File, index: int, is_own: bool) -> None:
    code, field, operator = file.code, file.code.words[index], index - 1
    while code.reads(operator - 1, "ob_base .") and code.words[operator - 2] in ("->", "."):
        operator -= 2
    first, last = code.operand_start(operator - 1), operator - 1
    name, address = ACCESSORS[field], "&" * (code.words[operator] == ".")
    if not first or not code.is_live(index):
        return
    what = f"{field} is accessed directly"
    is_doubtful = is_own or any(other.missing for other in units.unit[file])
    if operator == index - 1 and is_doubtful and declared_type(code, first, last) not in OBJECTS:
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
    end = code.closers.get(index + 1)
    if not (end and code.is_live(index) and is_changed(code, index, end)):
        return
    if assign(file, index, end - 1, end, ""):
        file.replace(index, name)
    else:
        why = "it is changed in place, or its address is used"
        file.note_token(index, f"{code.words[index]} is not an lvalue: {why}; use {name}")


def run(units: Units) -> None:
    for file in units.matching(r"\bob_|Py_(TYPE|SIZE|REFCNT)"):
        for field, name in ACCESSORS.items():
            # The project's own accessor would call itself.
            if any(stand_ins.definitions(file.code, it) for it in (f"Py_{name}", f"Py_SET_{name}")):
                continue
            is_own = bool(file.find(field)) and has_own_member(units, file, field)
            for index in filter(file.code.is_member, file.find(field)):
                replace_field(units, file, index, is_own)
            for index in file.find(f"Py_{name}"):
                replace_target(file, index)

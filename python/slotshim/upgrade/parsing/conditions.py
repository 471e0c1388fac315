"""Decides whether an `#if` holds for every CPython from 3.8, for none, or depends on the build."""

from __future__ import annotations

import math
import re
from typing import Dict, Optional, Tuple

# The least and the greatest value that an expression can have.
Range = Tuple[float, float]
# None marks a macro that is known not to be defined.
Macros = Dict[str, Optional[Range]]

ANY: Range = (-math.inf, math.inf)
TRUTH: dict[bool | None, Range] = {True: (1, 1), False: (0, 0), None: (0, 1)}
PREDEFINED: Macros = {
    "PY_MAJOR_VERSION": (3, 3),
    "PY_MINOR_VERSION": (8, 255),
    "PY_VERSION_HEX": (0x03080000, 0x03FFFFFF),
}
# The operators that are followed, loosest first. The value of any other is unknown.
LEVELS = (("?", ","), ("||",), ("&&",), ("|", "^", "&"), ("==", "!="), ("<", ">", "<=", ">="))
WORD = re.compile(r"defined\s*\(\s*\w+\s*\)|defined\s+\w+|\w+|< ?<|> ?>|[<>=!]=|&&|\|\||\S")


def number(text: str) -> Range:
    try:
        value = int(text.rstrip("uUlL"), 0)
    except ValueError:
        return ANY
    return value, value


def truth(value: Range) -> bool | None:
    return False if value == (0, 0) else None if value[0] <= 0 <= value[1] else True


def negate(value: bool | None) -> bool | None:
    return None if value is None else not value


def less(left: Range, right: Range) -> bool | None:
    return True if left[1] < right[0] else False if left[0] >= right[1] else None


def either(left: bool | None, right: bool | None) -> bool | None:
    return True if left or right else None if None in (left, right) else False


def combine(operator: str, left: Range, right: Range) -> Range:
    differ = either(less(left, right), less(right, left))
    results = {
        "<": less(left, right),
        ">": less(right, left),
        "<=": negate(less(right, left)),
        ">=": negate(less(left, right)),
        "!=": differ,
        "==": negate(differ),
        "||": either(truth(left), truth(right)),
        "&&": negate(either(negate(truth(left)), negate(truth(right)))),
    }
    return TRUTH[results[operator]] if operator in results else ANY


def operand(word: str, macros: Macros) -> Range | str:
    """The value of a number, a name or a test of `defined`. An operator stays as it is."""
    *test, name = re.findall(r"\w+", word) or [""]
    if test:
        return TRUTH[macros[name] is not None if name in macros else None]
    if name in macros:
        return macros[name] or (0, 0)
    return number(name) if name else word


def evaluate(parts: list[Range | str], level: int = 0) -> Range:
    """The value of an expression without parentheses."""
    if level == len(LEVELS):
        *signs, value = parts or [""]
        if isinstance(value, str) or any(sign != "!" for sign in signs):
            return ANY
        for _ in signs:
            value = TRUTH[negate(truth(value))]
        return value
    cuts = [index for index, part in enumerate(parts) if part in LEVELS[level]] + [len(parts)]
    result = evaluate(parts[: cuts[0]], level + 1)
    for cut, end in zip(cuts, cuts[1:]):
        result = combine(str(parts[cut]), result, evaluate(parts[cut + 1 : end], level + 1))
    return result


def holds(condition: str, macros: Macros) -> bool | None:
    """Returns None if the answer depends on the version or on anything else unknown."""
    stack: list[list[Range | str]] = [[]]
    for word in WORD.findall(condition):
        if word == "(":
            stack.append([])
        elif word == ")" and len(stack) > 1:
            value = evaluate(stack.pop())
            stack[-1].append(value)
        else:
            stack[-1].append(operand(word, macros))
    return truth(evaluate(stack[0])) if len(stack) == 1 else None

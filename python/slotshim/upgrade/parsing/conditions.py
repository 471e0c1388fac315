"""Decides whether an `#if` holds for every CPython from 3.8, for none, or depends on the build."""

from __future__ import annotations

import math
from typing import Dict, Optional, Tuple

from slotshim.upgrade.parsing.syntax import Node, parse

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
    "__cplusplus": None,
}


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


def holds(condition: str, macros: Macros) -> bool | None:
    """Returns None if the answer depends on the version or on anything else unknown."""
    code = f"#if {condition}\n#endif\n"
    root = parse(code)
    if root.faulty:
        return None
    top = root.children[0]["condition"]
    values: dict[Node, Range] = {}
    for node in reversed(list(top.walk())):
        text, value = code[node.start : node.end], ANY
        if node.kind == "number_literal":
            value = number(text)
        elif node.kind == "identifier" and text in macros:
            value = macros[text] or (0, 0)
        elif node.kind == "preproc_defined":
            name = code[node.children[0].start : node.children[0].end]
            value = TRUTH[macros[name] is not None if name in macros else None]
        elif node.kind == "parenthesized_expression":
            value = values[node.children[0]]
        elif node.kind == "unary_expression" and node["operator"].kind == "!":
            value = TRUTH[negate(truth(values[node["argument"]]))]
        elif node.kind == "binary_expression":
            value = combine(node["operator"].kind, values[node["left"]], values[node["right"]])
        values[node] = value
    return truth(values[top])

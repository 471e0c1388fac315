"""The statements that are timed on everyday.pyx, each with the value that it must give."""

from __future__ import annotations

import itertools
from types import ModuleType
from typing import Any

from timing import Loop

COUNT = 1_000
ITEMS = list(range(COUNT))
KEYS = [f"key {item}" for item in ITEMS]
TEXT = "lorem ipsum " * (COUNT // 12)
NAMES = {
    "COUNT": COUNT,
    "ITEMS": ITEMS,
    "KEYS": KEYS,
    "TABLE": dict(zip(KEYS, ITEMS)),
    "TEXT": TEXT,
    "WORDS": TEXT.split(),
    "identity": lambda item: item,
    "repeat": itertools.repeat,
}
KINDS: dict[str, list[tuple[str, object]]] = {
    "calls": [
        ("first(1, 2)", 1),
        ("point.scaled(2.0)", 2),
        ("call_cpdef(point, COUNT)", 3 * COUNT),
        ("call_back(identity, ITEMS)", COUNT - 1),
    ],
    "instances": [
        ("Point(1.0, 2.0) is point", False),
        ("make_points(COUNT)", COUNT - 1),
        ("point.x", 1),
    ],
    "lists": [
        ("sum_list(ITEMS)", sum(ITEMS)),
        ("copy_list(ITEMS)", ITEMS),
        ("reverse_list(ITEMS)", ITEMS[::-1]),
    ],
    "dicts": [("look_up(TABLE, KEYS)", COUNT - 1), ("invert(TABLE)", dict(zip(ITEMS, KEYS)))],
    "generators": [("sum(count_up(COUNT))", sum(ITEMS)), ("sum_generator(COUNT)", sum(ITEMS))],
    "strings": [
        ("count_spaces(TEXT)", TEXT.count(" ")),
        ("label(WORDS)", ["<lorem>"] * (COUNT // 12)),
    ],
}


def loop(module: ModuleType, statement: str, gives: object) -> Loop:
    """Compiles the statement for this module alone, so that the interpreter specialises it."""
    names: dict[str, Any] = {**vars(module), **NAMES, "point": module.Point(1, 2)}
    if eval(statement, names) != gives:
        raise AssertionError(f"{statement} gave {eval(statement, names)!r}, not {gives!r}")
    exec(f"def run(count):\n for _ in repeat(0, count): {statement}\n return 0", names)
    return Loop(names["run"], gives=0)

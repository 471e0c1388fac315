"""Checks that the named classes are heap classes now, and that a workload leaks none of them.

Usage: probe.py REPORT WORKLOAD CLASS...

It writes to REPORT how many references a round leaks in all, which only a debug build can tell.
It runs in the interpreter under test, and imports nothing from its neighbours.
"""

from __future__ import annotations

import gc
import sys
from pathlib import Path

HEAP_AND_IMMUTABLE = 1 << 9 | 1 << 8
ROUNDS = 500
# The interpreter's own caches move the counts by a few references.
NOISE = 50


def main(report: str, workload: str, *names: str) -> None:
    code = compile(workload, "workload", "exec")

    def run() -> list[int]:
        for _ in range(ROUNDS):
            exec(code, {})
        gc.collect()
        return [sys.getrefcount(cls) for cls in classes]

    def total() -> int:
        return int(getattr(sys, "gettotalrefcount", int)())

    exec(code, {})
    named = [cls for cls in object.__subclasses__() if cls.__name__ in names]
    classes = [cls for cls in named if cls.__flags__ & HEAP_AND_IMMUTABLE == HEAP_AND_IMMUTABLE]
    missing = set(names) - {cls.__name__ for cls in classes}
    if missing:
        sys.exit(f"these are not immutable heap classes: {sorted(missing)}")
    counts, before = run(), total()
    moves = [after - count for after, count in zip(run(), counts)]
    if any(abs(move) > NOISE for move in moves):
        sys.exit(f"{ROUNDS} rounds moved the classes' reference counts by {moves}")
    drift = total() - before
    Path(report).write_text(str(round(drift / ROUNDS, 1) if abs(drift) > NOISE else 0))


if __name__ == "__main__":
    main(*sys.argv[1:])

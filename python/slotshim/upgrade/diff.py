"""Writes a unified diff. The origin of each line is known, so no search is needed."""

from __future__ import annotations

import re

CONTEXT = 3


def lines_of(text: str) -> list[str]:
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def align(old: list[str], new: list[str], origins: list[int]) -> list[tuple[str, str]]:
    """Every line of both versions, each with its sign."""
    rows: list[tuple[str, str]] = []
    added: list[tuple[str, str]] = []
    done = 0
    for line, origin in zip(new, origins):
        if done <= origin < len(old) and old[origin] == line:
            rows += [*(("-", gone) for gone in old[done:origin]), *added, (" ", line)]
            added, done = [], origin + 1
        else:
            added.append(("+", line))
    return [*rows, *(("-", gone) for gone in old[done:]), *added]


def unified(name: str, old: str, new: str, origins: list[int]) -> str:
    rows = align(lines_of(old), lines_of(new), origins)
    hunks: list[list[int]] = []
    for index, (sign, _) in enumerate(rows):
        if sign != " ":
            if not hunks or index - CONTEXT > hunks[-1][1]:
                hunks.append([max(index - CONTEXT, 0), 0])
            hunks[-1][1] = index + 1 + CONTEXT
    output = [f"--- {name}\n+++ {name}\n"]
    growth = additions = 0
    for start, end in hunks:
        signs = [sign for sign, _ in rows[start:end]]
        plus, minus, first = signs.count("+"), signs.count("-"), start - additions + 1
        output.append(
            f"@@ -{first},{len(signs) - plus} +{first + growth},{len(signs) - minus} @@\n"
        )
        for sign, line in rows[start:end]:
            ending = "" if line.endswith("\n") else "\n\\ No newline at end of file\n"
            output.append(sign + line + ending)
        growth, additions = growth + plus - minus, additions + plus
    return "".join(output)

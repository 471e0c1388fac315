"""docs/reference.md, the page that lists every name."""

from __future__ import annotations

import re
from itertools import groupby
from typing import Iterator

from table import NEVER, Name

INTRODUCTION = """\
<!-- Generated from api/names.txt; do not edit. -->
# Reference

Every name that the headers supply. A CPython name behaves as in 3.15, whose manual describes it,
but for the limits given here. [API](api.md) describes slotshim's own names, and
[Custom slots](custom-slots.md) those of SEP 200.

*Native from* is the lowest [floor](api.md) at which a name is CPython's own. Below it, slotshim
supplies the name. Where two are given, the second is for the limited API, and "never" means that
the name is gone there at floor 3.15.

- A *library* function calls the running interpreter's own where that will do, and else emulates it.
- An *inline* function is in the header, and may call the library.
- A *variable* is a call, so it has no address and cannot initialise a static variable.
- Using a *missing* name is a compile error. It is a macro, so test `SLOTSHIM_FLOOR`, not `#ifdef`.
"""


def native_from(name: Name) -> str:
    if not name.is_cpythons:
        return ""
    floors = name.native
    limited = "never" if name.added.limited == NEVER else f"3.{floors.limited}"
    return f"3.{floors.full}" + ("" if limited == f"3.{floors.full}" else f", {limited}")


def links(names: list[Name], limits: str) -> list[str]:
    """A link to each section of docs/limits.md that mentions one of the names."""
    found = []
    for section in limits.split("\n## ")[1:]:
        title = section.partition("\n")[0]
        if any(f"`{name.name}`" in section for name in names):
            anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            found.append(f"[{title}](limits.md#{anchor})")
    return [f"**Limits:** {'; '.join(found)}."] if found else []


def rows(topic: list[Name], limits: str) -> Iterator[str]:
    """Names share a row if all else is the same."""
    groups: dict[tuple[str, str, tuple[str, ...]], list[Name]] = {}
    for name in topic:
        groups.setdefault((native_from(name), name.kind, name.notes), []).append(name)
    previous: tuple[str, ...] = ()
    for (native, kind, notes), names in groups.items():
        text = ["As above."] if notes and notes == previous else list(notes)
        listed = ", ".join(f"`{name.name}`" for name in names)
        yield f"| {listed} | {native} | {kind} | {' '.join(text + links(names, limits))} |"
        previous = notes


def page(table: list[Name], limits: str) -> str:
    lines = [INTRODUCTION]
    for header, of_header in groupby(table, lambda name: name.header):
        lines.append(f"## `{header}`\n")
        for title, topic in groupby(of_header, lambda name: name.topic):
            lines += [f"### {title}\n", "| names | native from | kind | notes |", "|---" * 4 + "|"]
            lines += [*rows(list(topic), limits), ""]
    return "\n".join(lines)

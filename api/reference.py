"""docs/reference.md, the page that lists every name."""

from __future__ import annotations

import re
from itertools import groupby
from typing import Iterator

from table import FULL, NEVER, NEWEST, Name

INTRODUCTION = """\
<!-- Generated from api/names.txt; do not edit. -->
# Reference

Every name that the headers supply. A CPython name behaves as CPython 3.15's manual describes,
except for the limits given here. [API](api.md) describes slotshim's own names, and
[Custom slots](custom-slots.md) those of SEP 200.

A build's *minimum version* is the oldest CPython that it can run on. The columns *full* and
*limited* give the minimum version from which a build for that API gets CPython's own definition.
Below that version, it gets slotshim's. "Gone at 3.15" marks a name that 3.15's limited API lacks:
from minimum version 3.15, only `slotshim_full.h` supplies it. The
[fallback](limits.md#future-versions-of-cpython) is the path through the stable ABI that a binary
takes on a CPython after 3.15.

- A *library* function calls the interpreter's own if that behaves as in 3.15, or else emulates it.
- An *inline* function is in the header, and may call the library.
- A *variable* becomes a function call, so it has no address and cannot initialise a static
  variable.
- Using a *missing* name is a compile error. It is a macro, so test `SLOTSHIM_FLOOR`, not `#ifdef`.
"""
HEADING = "| names | full | limited | kind | notes |"


def floors(name: Name) -> str:
    """The cells for the full and the limited API."""
    if not name.is_cpythons:
        return " | "
    limited = f"3.{name.native.limited}"
    if name.header == FULL:
        limited = "never"
    elif name.added.limited == NEVER:
        limited = "gone at 3.15" if name.native.limited == NEWEST else "not supplied"
    return f"3.{name.native.full} | {limited}"


def links(name: Name, limits: str) -> str:
    """Links to where docs/limits.md mentions the name, by the versions that it gives there."""
    found: dict[str, None] = {}
    for section in re.split(r"\n#{2,3} ", limits)[1:]:
        title = section.partition("\n")[0]
        anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
        for line in [line for line in section.splitlines() if f"`{name.name}`" in line]:
            versions = re.match(r"\| (3\.[^|]*) \|", line)
            found[f"[{versions[1] if versions else title}](limits.md#{anchor})"] = None
    return f"**Limits:** {'; '.join(found)}." if found else ""


def rows(topic: list[Name], limits: str) -> Iterator[str]:
    """Names share a row if all else is the same."""
    groups: dict[tuple[str, str, str, str], list[str]] = {}
    for name in topic:
        key = floors(name), name.kind, " ".join(name.notes), links(name, limits)
        groups.setdefault(key, []).append(f"`{name.name}`")
    previous = ""
    for (cells, kind, notes, linked), names in groups.items():
        text = "As above." if notes and notes == previous else notes
        yield f"| {', '.join(names)} | {cells} | {kind} | {f'{text} {linked}'.strip()} |"
        previous = notes


def page(table: list[Name], limits: str) -> str:
    lines = [INTRODUCTION]
    for header, of_header in groupby(table, lambda name: name.header):
        lines.append(f"## `{header}`\n")
        for title, topic in groupby(of_header, lambda name: name.topic):
            lines += [f"### {title}\n", HEADING, "|---" * 5 + "|"]
            lines += [*rows(list(topic), limits), ""]
    return "\n".join(lines)

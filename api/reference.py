"""docs/reference.md, the page that lists every name."""

from __future__ import annotations

import re
from itertools import groupby

from table import NEVER, Name

INTRODUCTION = """\
<!-- Generated from api/names.txt; do not edit. -->
# Reference

Every name that the headers supply. A CPython name behaves as in 3.15, whose manual describes it, but
for the limits given here. [API](api.md) describes slotshim's own names, and
[Custom slots](custom-slots.md) those of SEP 200.

| column | meaning |
|---|---|
| native from | The lowest [floor](api.md) at which the name is CPython's own, in the full and in the limited API. Below it, slotshim supplies the name. "Never" means that the name goes away at floor 3.15. |
| kind | A *library* function needs the library, and calls the running interpreter's own function where that will do. An *inline* function may call the library too. A *variable* is a call here, so it has no address and cannot initialise a static variable. Using a *missing* name is a compile error; it is a macro, so test `SLOTSHIM_FLOOR` and not `#ifdef`. |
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


def page(table: list[Name], limits: str) -> str:
    lines = [INTRODUCTION]
    for header, of_header in groupby(table, lambda name: name.header):
        lines.append(f"## `{header}`\n")
        for topic, of_topic in groupby(of_header, lambda name: name.topic):
            lines += [f"### {topic}\n", "| names | native from | kind | notes |", "|---|---|---|---|"]
            # Names share a row if all else is the same. A note on several rows stands once.
            rows: dict[tuple[str, tuple[str, ...]], list[Name]] = {}
            for name in of_topic:
                rows.setdefault((native_from(name), name.notes), []).append(name)
            for (native, notes), names in rows.items():
                kinds = {kind: [n for n in names if n.kind == kind] for kind in (n.kind for n in names)}
                for index, (kind, group) in enumerate(kinds.items()):
                    own = ["As above."] if index and notes else list(notes)
                    text = " ".join([*own, *links(group, limits)])
                    listed = ", ".join(f"`{name.name}`" for name in group)
                    lines.append(f"| {listed} | {native} | {kind} | {text} |")
            lines.append("")
    return "\n".join(lines)

"""Converts each family of static classes whole, or not at all.

A family is made of the classes that are tied by inheritance, or that share a table or a function
which the conversion changes.
"""

from __future__ import annotations

from slotshim.upgrade.analysis import differences, fields, ownership, reading
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.steps.changes import Changes
from slotshim.upgrade.steps.heap_classes import lifetime, tables
from slotshim.upgrade.steps.heap_classes.uses import Uses
from slotshim.upgrade.steps.heap_classes.writing import Writer

TIES = ("tp_base", "tp_dealloc", "tp_traverse", *fields.TABLES)


def find_classes(changes: Changes) -> dict[str, StaticClass]:
    source, classes = changes.source, {}
    for index in [at + 1 for at in source.find("PyTypeObject") if source.is_name(at + 1)]:
        name, after = source.words[index : index + 2]
        definition = source.variable(name)
        if definition and after in ("=", ";", ","):
            classes[name] = StaticClass(name, definition)
        elif after in ("=", "##") or (after == ";" and source.words[index - 2] == "static"):
            why = "it has no initializer, has several, or is defined by a macro or in a function"
            changes.file.note_token(index, f"{name} stays static: {why}; port it by hand")
    return classes


def families(source: Source, classes: dict[str, StaticClass]) -> list[list[StaticClass]]:
    holders: dict[str, list[StaticClass]] = {}
    ties: dict[StaticClass, list[str]] = {}
    for cls in classes.values():
        # The entries of a class that could not be read are unknown, so all its words count.
        words = [source.target(entry.value) for entry in cls.entries if entry.field in TIES]
        words = words if cls.entries else source.expanded(cls.definition.span)
        ties[cls] = [cls.name, *(word for word in words if word in source.declarations)]
        for word in ties[cls]:
            holders.setdefault(word, []).append(cls)
    found = []
    for first in classes.values():
        family, pending = [], [first]
        while pending:
            cls = pending.pop()
            if cls in ties:
                family.append(cls)
                pending += [other for word in ties.pop(cls) for other in holders.pop(word, [])]
        family.sort(key=lambda cls: (len(list(cls.lineage())), cls.start))
        found += [family] if family else []
    return found


def convert(changes: Changes, family: list[StaticClass], uses: Uses) -> None:
    lifetime.rewrite(changes, family)
    tables.rewrite_protocols(changes, family)
    for cls in family:
        Writer(changes, cls).write()
        uses.rewrite(cls)


def run(changes: Changes) -> None:
    source, file, classes = changes.source, changes.file, find_classes(changes)
    if not classes:
        return
    refusals: dict[StaticClass, Refusal] = {}
    for cls in classes.values():
        try:
            reading.read(source, cls, classes)
        except Refusal as refusal:
            refusals[cls] = refusal
    read = [cls for cls in classes.values() if cls not in refusals]
    uses = Uses(changes, read)
    refusals = {**ownership.obstacles(source, list(classes.values())), **refusals}
    for cls in read:
        try:
            uses.check_declarations(cls)
            uses.check_constants(cls)
            uses.check_order(cls)
            differences.check(source, cls)
        except Refusal as refusal:
            refusals[cls] = refusal
    for family in families(source, classes):
        if not any(cls in refusals for cls in family):
            count = len(file.edits)
            try:
                convert(changes, family, uses)
                continue
            except Refusal as refusal:
                del file.edits[count:]
                refusals.update(dict.fromkeys(family, refusal))
        culprit = next(cls.name for cls in family if cls in refusals)
        why = f"it is tied by a base, a table or a function to {culprit}, which stays static"
        for cls in family:
            reason = refusals.get(cls, Refusal(cls.start, why, "fix that class first"))
            file.note_token(reason.index, f"{cls.name} stays static: {reason}")

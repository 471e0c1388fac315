"""Converts each family of static classes whole, or not at all.

A family is made of the classes that are tied by inheritance, or that share a table or a function
which the conversion changes.
"""

from __future__ import annotations

from slotshim.upgrade.analysis import fields, reading
from slotshim.upgrade.analysis.static_class import StaticClass
from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.steps.heap_classes import lifetime, tables
from slotshim.upgrade.steps.heap_classes.uses import Uses
from slotshim.upgrade.steps.heap_classes.writing import Writer

TIES = ("tp_base", "tp_dealloc", "tp_traverse", *fields.TABLES)


def find_classes(changes: Changes) -> dict[str, StaticClass]:
    source, classes = changes.source, {}
    for name, declarations in source.globals.items():
        for declaration in declarations:
            if declaration.type == "PyTypeObject" and declaration.is_plain and declaration.value:
                classes[name] = StaticClass(name, declaration)
    for token in source.mentions("PyTypeObject"):
        after = source.tokens.after(token.end)
        item = source.item(token.start)
        if not after or not item or after.kind != "name" or after.text in classes:
            continue
        if source.next(after) in ("=", "##") or (source.next(after) == ";" and item.is_static):
            why = "it is defined by a macro, in a function, or without an initializer"
            changes.note(token.start, f"{after.text} stays static", why, "port it by hand")
    return classes


def families(source: Source, classes: dict[str, StaticClass]) -> list[list[StaticClass]]:
    holders: dict[str, list[StaticClass]] = {}
    ties: dict[StaticClass, list[str]] = {}
    for cls in classes.values():
        # The entries of a class that could not be read are unknown, so all its words count.
        words = [source.target(entry.value) for entry in cls.entries if entry.field in TIES]
        words = words if cls.entries else source.expanded(cls.definition.item)
        ties[cls] = [cls.name, *(word for word in words if source.declared_at(word) is not None)]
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
        family.sort(key=lambda cls: (len(list(cls.lineage())), cls.definition.item.start))
        found += [family] if family else []
    return found


def convert(changes: Changes, family: list[StaticClass], uses: Uses, context: Context) -> None:
    lifetime.rewrite(changes, family, context)
    tables.rewrite_protocols(changes, family, context)
    for cls in family:
        Writer(changes, cls).write()
        uses.rewrite(cls, changes)


def run(changes: Changes, context: Context) -> None:
    source, classes = changes.source, find_classes(changes)
    refusals: dict[StaticClass, Refusal] = {}
    for cls in classes.values():
        try:
            reading.read(source, cls, classes)
        except Refusal as refusal:
            refusals[cls] = refusal
    uses = Uses(source, classes, refusals)
    for cls in [cls for cls in classes.values() if cls not in refusals]:
        try:
            uses.check_declarations(cls, context)
            uses.check(cls)
            reading.check_base(source, cls)
            reading.check_default_dealloc(source, cls)
            tables.check_attributes(source, cls)
        except Refusal as refusal:
            refusals[cls] = refusal
    for family in families(source, classes):
        if not any(cls in refusals for cls in family):
            draft = Changes(source)
            try:
                convert(draft, family, uses, context)
                changes.edits += draft.edits
                continue
            except Refusal as refusal:
                refusals.update(dict.fromkeys(family, refusal))
        culprit = next(cls.name for cls in family if cls in refusals)
        why = f"it is tied to {culprit} by a base, a table or a function"
        for cls in family:
            tied = Refusal(cls.definition.item.start, why, "mend that class first")
            changes.refuse(f"{cls.name} stays static", refusals.get(cls, tied))

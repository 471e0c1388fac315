"""A static class, as far as the file describes it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterator

from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.parsing.source import Global
from slotshim.upgrade.parsing.syntax import Node


@dataclass(frozen=True)
class Builtin:
    """What matters about a base that CPython defines."""

    has_traverse: bool = False
    has_clear: bool = False
    has_reduce: bool = False


@dataclass(frozen=True)
class Ready:
    """A call that readies the class. `failure` is its error value, or None for PyType_Ready."""

    call: Node
    failure: str | None


@dataclass(eq=False)
class StaticClass:
    name: str
    definition: Global
    # The initializer's entries, followed by the fields that are assigned before PyType_Ready.
    entries: list[Entry] = field(default_factory=list)
    # The statements that the slots take over.
    absorbed: list[Node] = field(default_factory=list)
    readies: list[Ready] = field(default_factory=list)
    # At most one of these two is set. With neither, the base is `object`.
    base: StaticClass | None = None
    builtin: Builtin | None = None
    # Where the function that creates the class goes.
    place: int = 0

    def get(self, name: str) -> Entry | None:
        return next((entry for entry in self.entries if entry.field == name), None)

    def lineage(self) -> Iterator[StaticClass]:
        """This class, then its bases in this file."""
        current: StaticClass | None = self
        while current:
            yield current
            current = current.base

    @property
    def root(self) -> StaticClass:
        return list(self.lineage())[-1]

    @property
    def is_instantiable(self) -> bool:
        return self.root.builtin is not None or any(cls.get("tp_new") for cls in self.lineage())

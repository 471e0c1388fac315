"""A static class, as far as the file describes it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterator

from slotshim.upgrade.analysis.initializers import Entry
from slotshim.upgrade.parsing.source import Global, Source

BY_HAND = "port the class by hand"


@dataclass(frozen=True)
class Ready:
    """A call that readies the class. `failure` is its error value, or None for PyType_Ready."""

    call: range
    mention: int
    failure: str | None


@dataclass(eq=False)
class StaticClass:
    name: str
    definition: Global
    # The initializer's entries, followed by the fields that are assigned before PyType_Ready.
    entries: list[Entry] = field(default_factory=list)
    # The statements that the slots take over.
    absorbed: list[range] = field(default_factory=list)
    readies: list[Ready] = field(default_factory=list)
    # None stands for `object`.
    base: StaticClass | None = None
    # Where the function that creates the class goes.
    place: int = 0

    @property
    def start(self) -> int:
        return self.definition.span.start

    def get(self, name: str) -> Entry | None:
        return next((entry for entry in self.entries if entry.field == name), None)

    def inherited(self, name: str) -> Entry | None:
        """The class's own entry, or else that of its nearest base which has one."""
        return next(filter(None, (cls.get(name) for cls in self.lineage())), None)

    def is_subclassable(self, source: Source) -> bool:
        flags = self.get("tp_flags")
        return flags is not None and "Py_TPFLAGS_BASETYPE" in source.expanded(flags.value)

    def lineage(self) -> Iterator[StaticClass]:
        """This class, then its bases."""
        current: StaticClass | None = self
        while current:
            yield current
            current = current.base

"""What a step knows besides the file's own text."""

from __future__ import annotations

from dataclasses import dataclass

from slotshim.upgrade.analysis.neighbours import Neighbours
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source


@dataclass(frozen=True)
class Context:
    neighbours: Neighbours
    abi3: bool = False
    abi3t: bool = False

    def require_private(self, name: str, item: Item, is_static: bool) -> None:
        user = self.neighbours.user(name, is_static)
        if user:
            mend = "keep it to one file, or port both by hand"
            raise Refusal(item.start, f"{user} uses {name} too", mend)


def require_unused(source: Source, position: int, *names: str) -> None:
    for name in names:
        if source.mentions(name) or name in source.definitions:
            raise Refusal(position, f"the name {name} is taken", "rename that and run again")

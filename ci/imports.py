"""Fails if files of the crate import each other, directly or through others."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Iterator

from graphlib import CycleError, TopologicalSorter

from python.toolchain import ROOT

SOURCE = ROOT / "src"
Name = tuple[str, ...]


def expand(tree: str) -> Iterator[Name]:
    """The paths of a `use`, such as `a::{b, c::{d as e}}`. Each ends in its original name."""
    while "{" in tree:
        tree = re.sub(
            r"([\w:]*)\{([^{}]*)\}",
            lambda group: ",".join(group[1] + part.strip() for part in group[2].split(",")),
            tree,
        )
    for path in tree.split(","):
        words = path.split(" as ")[0].strip().split("::")
        if words[-1]:
            yield tuple(word for word in words if word != "self")


class Crate:
    def __init__(self) -> None:
        paths = [path for path in SOURCE.rglob("*.rs") if path.name != "tests.rs"]
        self.files = {self.module_of(path): path for path in paths}

    @staticmethod
    def module_of(path: Path) -> Name:
        parts = path.relative_to(SOURCE).with_suffix("").parts
        return parts[:-1] if parts[-1] in ("mod", "lib") else parts

    def uses(self, module: Name) -> Iterator[Name]:
        """What the module's file imports from this crate, as paths from the crate's root."""
        for tree in re.findall(r"^(?:pub\S* )?use ([^;]*);", self.files[module].read_text(), re.M):
            for path in expand(tree):
                if path[0] == "crate":
                    yield path[1:]
                elif path[0] == "super":
                    yield (*module[: -path.count("super")], *path[path.count("super") :])
                elif (*module, path[0]) in self.files:
                    yield (*module, *path)

    def origin(self, name: Name) -> Name:
        """The module whose file defines a name, past any re-exports."""
        module = next(name[:end] for end in range(len(name), -1, -1) if name[:end] in self.files)
        if module == name:
            return module
        exported = [use for use in self.uses(module) if use[-1:] == (name[len(module)],)]
        return self.origin(exported[0]) if exported else module


def main() -> None:
    crate = Crate()
    graph = {
        module: {crate.origin(use) for use in crate.uses(module)} - {module}
        for module in crate.files
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        sys.exit("these import each other: " + ", ".join("::".join(m) for m in error.args[1]))
    print(f"{len(graph)} files, {sum(map(len, graph.values()))} imports, no circle")


if __name__ == "__main__":
    main()

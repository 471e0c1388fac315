"""Follows the calls that a module makes while it is imported, in the order of the text."""

from __future__ import annotations

from typing import Iterator

from slotshim.upgrade.parsing.source import Source


def entry_points(source: Source) -> list[range]:
    """The bodies of the init and exec functions. Of two modules, either may be imported alone."""
    found = [
        function
        for function in source.functions.values()
        if function.name.startswith(("PyInit_", "PyModExport_"))
        or "PyMODINIT_FUNC" in source.expanded(range(function.start, function.body.start))
    ]
    if len({function.name.partition("_")[2] for function in found}) > 1:
        return []
    rows = [source.parts(source.parents[index]) for index in source.find("Py_mod_exec")]
    found += filter(None, [source.function(source.target(row[-1])) for row in rows if row])
    return [function.body for function in found]


def trace(source: Source) -> Iterator[tuple[int, bool]]:
    """The tokens that the import may run, each with whether its function is sure to be called."""
    seen: set[range] = set()
    pending = [(iter(body), True) for body in reversed(entry_points(source))]
    while pending:
        index, is_sure = next(pending[-1][0], 0), pending[-1][1]
        if not index:
            pending.pop()
        elif source.words[index + 1] != "(" or not source.is_name(index):
            yield index, is_sure
            # A function runs after its arguments.
            callee = source.parents[index] - 1 if source.words[index] == ")" else index
            function = source.function(source.words[callee]) if callee != index else None
            bodies = (
                [function.body] if function else source.macro_bodies.get(source.words[callee], [])
            )
            for body in [body for body in bodies if body not in seen]:
                seen.add(body)
                pending.append((iter(body), is_sure and source.is_unconditional(callee)))

"""Removes a file's own versions of the CPython names that slotshim's headers supply."""

from __future__ import annotations

from slotshim.upgrade import supplied
from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.steps import header

# Every supported CPython has the first four. The two flags work on every version, so the 0 that
# a program gives them on old ones can go.
ALSO = """
    Py_TYPE Py_SIZE Py_REFCNT PyVarObject_HEAD_INIT
    Py_TPFLAGS_IMMUTABLETYPE Py_TPFLAGS_DISALLOW_INSTANTIATION
"""
# The code that sized the classes for these must agree with what takes their place.
LAYOUT = ("PyObject_GetTypeData", "PyType_GetTypeDataSize", "PyObject_GetItemData")


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    included = {header.included_name(directive) for directive in header.includes(source)}
    if not included & {*header.HEADERS[1:]}:
        return
    names = ALSO + supplied.SLOTSHIM + supplied.COMPAT * (header.HEADERS[-1] in included)
    unwanted: dict[str, list[Item]] = {}
    for name in names.split():
        items = source.definitions.get(name, [])
        try:
            for item in items:
                tests = " ".join(source.condition(item))
                if name not in tests and "_VERSION" not in tests:
                    why = "no #if on the version or the name marks it as a stand-in"
                    raise Refusal(item.start, why, "delete it if it does, or else rename it")
                if item.kind == "function" and not item.is_static:
                    context.require_private(name, item, is_static=False)
        except Refusal as refusal:
            changes.refuse(f"this {name} stays", refusal)
            continue
        if items:
            unwanted[name] = items
    # The last of a family goes in the next round, when it takes the `#if` along.
    families: dict[int, list[str]] = {}
    for name, items in unwanted.items():
        families.setdefault(id(source.branch(items[0].start).group), []).append(name)
    for family in families.values():
        for name in family[:-1] or family:
            remove(changes, name, unwanted[name])


def remove(changes: Changes, name: str, items: list[Item]) -> None:
    for item in items + [found.item for found in changes.source.globals.get(name, [])]:
        changes.remove(item)
    if name in LAYOUT:
        warning = (
            f"this {name} goes: slotshim's aligns to max_align_t, and overruns a class that is "
            "sized otherwise; give each such class a negative basicsize, on every version"
        )
        changes.warnings.append((items[0].start, warning))

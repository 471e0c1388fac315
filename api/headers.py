"""The headers that map names. include/slotshim/interop/README.md explains their macros."""

from __future__ import annotations

from typing import Callable, Iterator

from table import Name

# The public headers whose names are mapped, and the file that does it.
FILES = {
    "slotshim.h": "slotshim_names.h",
    "slotshim/pep620.h": "pep620_names.h",
    "slotshim_compat.h": "compat_names.h",
}

TEMPLATE = """\
/* Maps the names of {header}. Generated from api/names.txt; do not edit. */
#ifndef {guard}
#define {guard}

#include "../interop/functions.h"

/* gcc warns when a plain `inline` function calls a static one, unless such a file names it. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

{mappings}
#ifdef __GNUC__

{diversions}
#else

{yields}
#endif

#endif
"""


def redefine(name: Name, meaning: str) -> list[str]:
    return [f"#  undef {name.name}", f"#  define {name.name} {meaning}"]


def mapping(name: Name) -> list[str]:
    ours = f"slotshim_{name.name}"
    if "by-hand" in name.marks or name.kind in ("macro", "constant", "type"):
        return []
    if name.kind == "missing":
        message = f"slotshim lacks {name.name}: {name.notes[0]}"
        return redefine(name, f'SLOTSHIM_MISSING({name.name}, "{message}")')
    if "ifndef" in name.marks:
        return [f"#  ifndef {name.name}", f"#    define {name.name} {ours}", "#  endif"]
    return redefine(name, f"({ours}())" if name.kind == "variable" else ours)


def diversion(name: Name) -> Iterator[str]:
    """With gcc and clang, lets others define the function too."""
    is_shared, may_be_own = bool(name.marks & {"pycapi", "pycapi-full"}), "own" in name.marks
    if not is_shared and not may_be_own:
        return
    ours, prototype = f"slotshim_{name.name}", name.prototype
    call = "return " * (prototype.result != "void") + f"{ours}({', '.join(prototype.arguments)})"
    function = f"{prototype.result}, {name.name}, ({', '.join(prototype.parameters)}), {call}"

    def divert(usual: str) -> str:
        target = f"SLOTSHIM_SHARED({name.name}, {usual})" if is_shared else usual
        return f"define {ours}(...) {target}(__VA_ARGS__)"

    if is_shared:
        yield f"SLOTSHIM_DEFINE_SPARE({function})"
    if not may_be_own:
        yield f"#  {divert(ours)}"
        return
    yield f"#  if PY_VERSION_HEX < 0x03{name.added.full:02X}0000"
    yield f"SLOTSHIM_DEFINE_OWN({function})"
    yield f"#    {divert(f'SLOTSHIM_OWN({name.name})')}"
    yield from ["#  else", f"#    {divert(ours)}"] * is_shared
    yield "#  endif"


def yielding(name: Name) -> list[str]:
    """With other compilers, leaves a function of slotshim.h to a later pythoncapi_compat.h."""
    if name.header == "slotshim_compat.h" or "ifndef" in name.marks:
        return []
    if "pycapi-full" in name.marks:
        return redefine(name, f"SLOTSHIM_YIELD_IF_FULL({name.name})")
    return redefine(name, f"SLOTSHIM_YIELD({name.name})") if "pycapi" in name.marks else []


def by_floor(names: list[Name], lines_of: Callable[[Name], Iterator[str] | list[str]]) -> str:
    """Each name's lines, under the test for the floors that need it."""
    blocks = []
    for floors in sorted({name.native for name in names}):
        lines = [line for name in names if name.native == floors for line in lines_of(name)]
        if lines:
            test = f"#if SLOTSHIM_NEEDED({floors.full}, {floors.limited})"
            blocks.append("\n".join([test, *lines, "#endif\n"]))
    return "\n".join(blocks)


def header(public: str, table: list[Name]) -> str:
    names = [name for name in table if name.header == public and name.is_cpythons]
    text = TEMPLATE.format(
        header=public,
        guard=f"SLOTSHIM_GENERATED_{FILES[public].upper().replace('.', '_')}",
        mappings=by_floor(names, mapping),
        diversions=by_floor(names, diversion),
        yields=by_floor(names, yielding),
    )
    return text.replace("#else\n\n\n", "")

"""The headers that map names. include/slotshim/interop/README.md explains their macros."""

from __future__ import annotations

from typing import Callable

from table import FULL, MAPPED, NEWEST, Name, Versions

TEMPLATE = """\
/* Maps the names of {header}. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_{stem}_NAMES_H
#define SLOTSHIM_GENERATED_{stem}_NAMES_H

#include "../interop/functions.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

{mappings}
#if defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)
#define SLOTSHIM_SHARED_IN_{stem}(name) SLOTSHIM_SHARED(name)

{spares}
#else
#define SLOTSHIM_SHARED_IN_{stem}(name) slotshim_##name
#endif
{yields}{own}
#endif
"""
YIELDS = "\n#if !defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)\n\n{}\n#endif\n"
OWN = """
#if defined(__GNUC__) && !defined(__cplusplus) && !defined(Py_LIMITED_API) \\
    && !defined(SLOTSHIM_NO_STAND_INS)

{}
#endif
"""


def is_shared(name: Name) -> bool:
    return bool(name.marks & {"pycapi", "pycapi-full"})


def redefine(name: Name, meaning: str) -> list[str]:
    return [f"#  undef {name.name}", f"#  define {name.name} {meaning}"]


def mapping(name: Name) -> list[str]:
    ours = f"slotshim_{name.name}"
    if "by-hand" in name.marks or name.kind in ("macro", "constant", "type"):
        return []
    if name.kind == "missing":
        message = f"slotshim lacks {name.name}: {name.notes[0]}"
        return redefine(name, f'SLOTSHIM_MISSING({name.name}, "{message}")')
    if is_shared(name):
        ours = f"SLOTSHIM_SHARED_IN_{MAPPED[name.header].upper()}({name.name})"
    if "yields" in name.marks:
        ours = f"SLOTSHIM_YIELDED({name.name})"
    if "ifndef" in name.marks:
        return [f"#  ifndef {name.name}", f"#    define {name.name} {ours}", "#  endif"]
    return redefine(name, f"({ours}())" if name.kind == "variable" else ours)


def forwarding(name: Name) -> tuple[str, str, str]:
    """The result, the parameters and the body of a function that calls slotshim's."""
    result, arguments = name.prototype.result, ", ".join(name.prototype.arguments)
    body = "return " * (result != "void") + f"slotshim_{name.name}({arguments})"
    return result, f"({', '.join(name.prototype.parameters)})", body


def spare(name: Name) -> list[str]:
    result, parameters, body = forwarding(name)
    return [
        f"SLOTSHIM_SHARE({result}, {name.name}, {parameters}, {body})",
        f"#  define slotshim_shared_{name.name}(...) SLOTSHIM_SPARE({name.name})(__VA_ARGS__)",
    ]


def yielding(name: Name) -> list[str]:
    lines = redefine(name, f"SLOTSHIM_SHARED({name.name})")
    return (
        ["#  ifndef Py_LIMITED_API", *lines, "#  endif"] if "pycapi-full" in name.marks else lines
    )


def own(name: Name) -> list[str]:
    result, parameters, body = forwarding(name)
    return [
        f"SLOTSHIM_REPLACEABLE({result} slotshim_own_{name.name}{parameters} {{ {body}; }})",
        f"#  define slotshim_{name.name}(...) slotshim_own_{name.name}(__VA_ARGS__)",
    ]


def blocks(names: list[Name], lines_of: Callable[[Name], list[str]], by: str = "native") -> str:
    """Each name's lines, under the test for the floors below its `native` or `added` versions."""
    groups: dict[Versions, list[str]] = {}
    for name in sorted(names, key=lambda name: getattr(name, by)):
        full, limited = getattr(name, by)
        floors = Versions(full, limited if name.header == FULL else min(limited, NEWEST))
        groups.setdefault(floors, []).extend(lines_of(name))
    return "\n".join(
        "\n".join([f"#if SLOTSHIM_NEEDED({full}, {limited})", *lines, "#endif\n"])
        for (full, limited), lines in groups.items()
        if lines
    )


def header(public: str, table: list[Name]) -> str:
    names = [name for name in table if name.header == public and name.is_cpythons]
    shared = [name for name in names if is_shared(name)]
    # A name that is a macro already keeps pythoncapi_compat.h from defining it.
    yields = blocks([name for name in shared if "ifndef" not in name.marks], yielding)
    # slotshim.h serves the accessors' header too, whose names alone a program may not define.
    stand_ins = blocks([name for name in table if "own" in name.marks], own, "added")
    return TEMPLATE.format(
        header=public,
        stem=MAPPED[public].upper(),
        mappings=blocks(names, mapping),
        spares=blocks(shared, spare),
        yields=YIELDS.format(yields) if public != "slotshim_compat.h" else "",
        own=OWN.format(stand_ins) if public == "slotshim.h" else "",
    )

#!/usr/bin/env python3
"""Writes every list of names from names.txt. With --check, fails if one is out of date."""

from __future__ import annotations

import re
import sys
import textwrap
from pathlib import Path

import headers
import reference
import table
from table import Name

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
NOTICE = "# Generated from api/names.txt; do not edit.\n"
LISTS = "tests/headers/sources"


def wrapped(words: list[str], indent: str) -> str:
    return textwrap.fill(" ".join(words), 100, initial_indent=indent, subsequent_indent=indent)


def pxd(template: str, names: list[Name]) -> str:
    """The hand-written start of the file, then the names that are marked for it."""
    marked = [name for name in names if "pxd" in name.marks]
    functions = [f"    {name.declaration}" for name in marked if name.is_function]
    constants = wrapped([f"{name.name}," for name in marked if not name.is_function], " " * 8)
    start = (HERE / template).read_text("utf-8")
    return "\n".join([NOTICE + start, *functions, "", "    enum:", constants.rstrip(","), ""])


def supplied(names: list[Name]) -> str:
    """The upgrade command's lists. It removes no constant, because those often differ in value."""
    by_kind = {"constant": "CONSTANTS", "type": "CONSTANTS", "missing": "MISSING"}
    by_header = {"slotshim_compat.h": "COMPAT", table.FULL: "FULL"}
    lists: dict[str, list[str]] = {}
    for name in [name for name in names if name.is_cpythons]:
        variable = by_kind.get(name.kind) or by_header.get(name.header, "SLOTSHIM")
        lists.setdefault(variable, []).append(name.name)
    text = f'''{NOTICE}"""The functions, variables and macros of CPython that each header adds.

CONSTANTS has the constants and types of all the headers, and MISSING what none can supply.
"""
'''
    for variable, words in lists.items():
        text += f'\n{variable} = """\n{wrapped(sorted(words), "    ")}\n"""\n'
    return text


def interface(file: str, names: list[Name]) -> str:
    """The list of released names, with the new functions at its end. A released line stays."""
    path = ROOT / LISTS / file
    text = path.read_text("utf-8")
    both = re.sub(r",\s+", ", ", path.with_name("interface.h").read_text("utf-8") + text)
    for name in [name for name in names if name.is_function]:
        start = f"{name.prototype.result}, {name.name}, "
        line = f"FUNCTION({start}{', '.join(name.prototype.parameter_types)})\n"
        if line not in both:
            if re.search(rf"FUNCTION\([^,]*, {name.name},", both):
                sys.exit(
                    f"error: {name.name} has another prototype in {file} or interface.h. "
                    "A released one must not change; if it is not released yet, delete that line"
                )
            text += line
    return text


def outputs(names: list[Name]) -> dict[str, str]:
    def of(header: str) -> list[Name]:
        return [name for name in names if name.header == header]

    files = {
        f"include/slotshim/generated/{stem}_names.h": headers.header(public, names)
        for public, stem in table.MAPPED.items()
    }
    interfaces = {
        "compat_interface.h": [name for name in names if name.header != table.FULL],
        "full_interface.h": of(table.FULL),
    }
    return {
        **files,
        "python/slotshim/__init__.pxd": pxd("slotshim.pxd.in", of("slotshim.h")),
        "python/slotshim/compat.pxd": pxd("compat.pxd.in", of("slotshim_compat.h")),
        "python/slotshim/upgrade/supplied.py": supplied(names),
        "docs/reference.md": reference.page(names, (ROOT / "docs/limits.md").read_text("utf-8")),
        **{f"{LISTS}/{file}": interface(file, listed) for file, listed in interfaces.items()},
    }


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["--check"]):
        sys.exit(__doc__)
    stale = []
    for name, text in outputs(table.read()).items():
        path = ROOT / name
        if not path.exists() or path.read_bytes() != text.encode():
            stale.append(name)
            if not arguments:
                path.write_bytes(text.encode())
                print(f"wrote {name}")
    if stale and arguments:
        sys.exit(f"out of date: {', '.join(stale)}; run `python3 api/generate.py`")


if __name__ == "__main__":
    main(sys.argv[1:])

"""Compares the functions of slotshim_compat.h on Windows with those of CPython 3.15 on Linux."""

from __future__ import annotations

import re
from pathlib import Path

from python import toolchain
from ci.platforms.windows import interpreters, wine
from ci.platforms.windows.builds import Api, Builds

TESTS = toolchain.ROOT / "tests/compat"
DRIVER = TESTS / "python/driver.py"


def module_source(folder: Path) -> Path:
    """Every topic's C code, followed by a module with a method for each subject."""
    topics = sorted(TESTS.glob("c/*.h"))
    names = re.findall(r"(?m)^SUBJECT\((\w+),", "".join(topic.read_text() for topic in topics))
    includes = "".join(f'#include "{path}"\n' for path in [TESTS / "subject.h", *topics])
    methods = "".join(f'{{"{name}", subject_{name}, METH_VARARGS, NULL}}, ' for name in names)
    source = folder / "subjects.c"
    source.write_text(f"{includes}MODULE({methods})\n")
    return source


def reference(source: Path) -> Path:
    """A record of what CPython's own functions do. It is made once, beside the source."""
    folder = source.parent
    record = folder / "outcomes.json"
    if not record.exists():
        python = interpreters.local("3.15")
        toolchain.compile_extension(source, folder, python, None, flags=["-DNATIVE", "-O0"])
        toolchain.run(["env", f"PYTHONPATH={folder}", python.path, "-B", DRIVER, "record", record])
    return record


def compare(builds: Builds, api: Api, series: str) -> str:
    source = module_source(builds.work)
    folder = builds.extensions([source], api)
    arguments = wine.path(DRIVER), "compare", wine.path(reference(source))
    *skips, total = interpreters.provide(series).run(*arguments, modules=folder).splitlines()
    return "\n          ".join([total, *skips])

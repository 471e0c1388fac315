"""Prepares tests/compat for an interpreter that `cargo test` cannot use."""

import functools
import re

import pytest

from python import toolchain
from python.toolchain import ROOT
from tests.support.shared import WITH_GIL, run

COMPAT = ROOT / "tests/compat"
DRIVER = COMPAT / "python/driver.py"

each_header = pytest.mark.parametrize("header", ["compat", "full"])


@functools.cache
def reference(header, work):
    """The module's source, a record of what 3.15 does on Linux, and the driver's variables."""
    python = next((it for it in WITH_GIL if it.minor == 15 and not it.debug), None)
    if not python:
        pytest.skip("this needs CPython 3.15 for Linux")
    prefix, choice = ("full_", "#define FULL_NAMES\n") if header == "full" else ("", "")
    folder, topics = work / f"names-{header}", sorted(COMPAT.glob(f"{prefix}c/*.h"))
    folder.mkdir(exist_ok=True)
    names = re.findall(r"(?m)^SUBJECT\((\w+),", "".join(topic.read_text() for topic in topics))
    includes = "".join(f'#include "{path}"\n' for path in [COMPAT / "subject.h", *topics])
    methods = "".join(f'{{"{name}", subject_{name}, METH_VARARGS, NULL}}, ' for name in names)
    source, record = folder / "subjects.c", folder / "outcomes.json"
    source.write_text(f"{choice}{includes}MODULE({methods})\n")
    toolchain.compile_extension(source, folder, python, None, flags=["-DNATIVE", "-O0"])
    variables = {"SLOTSHIM_TOPICS": f"{prefix}topics"}
    run(python.path, DRIVER, "record", record, PYTHONPATH=folder, **variables)
    return source, record, variables

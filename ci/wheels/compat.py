"""slotshim_compat.h from the package: a wheel that uses all of it, and a build that uses none."""

from __future__ import annotations

import re
import shutil
from functools import partial
from pathlib import Path

from python import toolchain
from ci.report import Report, expect
from ci.wheels.linking import MEASURE, defined_symbols, require_elf
from ci.wheels.templates import Template
from ci.wheels.workshop import Workshop

FIXTURES = toolchain.ROOT / "tests" / "headers" / "sources"


def project_with_every_name(shop: Workshop) -> Path:
    """The setuptools template, with the test of the interface list as a second source file."""
    project = shop.folder / "every-name"
    shutil.copytree(MEASURE.parent, project)
    for name in "compat.c", "compat_interface.h", "listing.h":
        shutil.copy(FIXTURES / name, project)
    setup = (project / "setup.py").read_text("utf-8")
    expect(setup.count('"measure.c"'), 1)
    (project / "setup.py").write_text(setup.replace('"measure.c"', '"measure.c", "compat.c"'))
    return project


def nothing_unused_is_linked(shop: Workshop) -> str:
    require_elf()
    include, archive = shop.config("--includedir", "--static-library").splitlines()
    header = Path(include, "slotshim", "compat", "library.h").read_text("utf-8")
    functions = set(re.findall(r"(slotshim_\w+)\(", header))

    def linked(flag: str) -> set[str]:
        inputs = [f"-I{include}", "-include", "slotshim_compat.h", str(MEASURE), archive, flag]
        output = shop.link(shop.folder / "unused" / "measure.so", *inputs)
        return functions.intersection(defined_symbols(shop, output, "--no-sort"))

    expect(linked("-Wl,--no-gc-sections"), functions)
    expect(linked("-Wl,--gc-sections"), set())
    return f"none of {len(functions)}"


def check(report: Report, shop: Workshop) -> None:
    wheel = Template(shop, project_with_every_name(shop))
    if report.check("every compat name: builds", wheel.build):
        report.check("every compat name: abi3audit --strict", wheel.audit_abi)
        report.check("every compat name: loads", wheel.run)
    title = "--gc-sections drops the unused compat functions"
    report.check(title, partial(nothing_unused_is_linked, shop))

"""Builds a subject as one cp38-abi3.abi3t wheel, and unpacks it for any interpreter."""

from __future__ import annotations

import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

from ci.dropin import building
from ci.dropin.environment import Environment
from ci.dropin.projects import Project
from ci.report import expect
from python.toolchain import ROOT, Python

TEMPLATE = ROOT / "examples" / "templates" / "abi3t" / "setup.py"
COMMANDS = 'setup(cmdclass={"build_ext": PlainSuffix, "bdist_wheel": OneWheel}, '


def adopt_template(setup: Path) -> None:
    """Gives the project's setup.py the template's two commands, for the suffix and the tag."""
    template = TEMPLATE.read_text("utf-8")
    start, end = template.index("from setuptools"), template.index("tally =")
    own = setup.read_text("utf-8").replace("\nsetup(", f"\n{COMMANDS}")
    setup.write_text(template[start:end] + own, "utf-8")


def build(project: Project, environment: Environment, shim: building.Shim, folder: Path) -> Path:
    source = folder / "source"
    adopt_template(source / "setup.py")
    project = replace(project, flags=(*project.flags, "-DSLOTSHIM_TARGET_ABI3T=0x03080000"))
    compilers = building.write_compilers(project, shim, folder / "records")
    options = ["--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-index"]
    environment.pip("wheel", *options, "--wheel-dir", folder, source, **compilers)
    (wheel,) = folder.glob("*.whl")
    expect(wheel.name.split("-")[2:4], ["cp38", "abi3.abi3t"])
    return wheel


def install(project: Project, wheel: Path, tools: Environment, python: Python) -> building.Build:
    """Unpacks the wheel. That pip accepts its tag everywhere is for ci/wheels to show."""
    folder = wheel.with_name(python.label)
    shutil.copytree(wheel.with_name("source"), folder / "source")
    environment = tools.branch(folder / "venv", python)
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(environment.site)
    return building.Build(project, environment, folder / "source", [], [])

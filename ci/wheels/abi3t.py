"""The abi3t template: one wheel that pip installs into every CPython, with the GIL or without."""

from __future__ import annotations

import sys
import zipfile
from functools import partial
from pathlib import Path

from python import toolchain
from ci.report import Report, Skip, expect
from python.toolchain import Python
from ci.wheels.linking import has_only_what_it_uses
from ci.wheels.templates import Template
from ci.wheels.workshop import HERE, TEMPLATES, Workshop

# The first knows the tag abi3t. The second is the last that runs on 3.8, and knows only abi3.
NEW_PIP, OLD_PIP = "26.3.1", "25.0.1"

# Before 3.10, pip needs this switch where Debian has left distutils out of the interpreter.
RUN_PIP = """
import runpy, sysconfig
sysconfig._PIP_USE_SYSCONFIG = True
runpy.run_module("pip", run_name="__main__")
"""


def fetch_pip(shop: Workshop, version: str) -> Path:
    """Unpacks that release of pip, so that any interpreter can run it."""
    folder = shop.folder / f"pip-{version}"
    if not folder.is_dir():
        options = ["--python-version=3.13", "--only-binary=:all:", f"--target={folder}"]
        toolchain.run([sys.executable, "-m", "pip", "install", *options, f"pip=={version}"])
    return folder


def install_and_run(template: Template, python: Python) -> str:
    shop, version = template.shop, NEW_PIP if python.minor >= 10 else OLD_PIP
    site = template.folder / f"site-{python.label}"
    install = ["-c", RUN_PIP, "install", "--no-compile", f"--target={site}", str(template.wheel)]
    shop.run(python.path, *install, variables={"PYTHONPATH": str(fetch_pip(shop, version))})
    shop.run(python.path, "-S", HERE / "use_tally.py", variables={"PYTHONPATH": str(site)})
    return f"pip {version}"


def build(template: Template) -> str:
    if toolchain.WINDOWS:
        raise Skip("on Windows, builds with and without the GIL have different DLLs")
    template.build_wheel()
    expect(template.wheel.name.split("-")[2:4], ["cp38", "abi3.abi3t"])
    return template.wheel.name


def drops_the_unused(template: Template) -> None:
    with zipfile.ZipFile(template.wheel) as archive:
        has_only_what_it_uses(Path(archive.extract("tally.so", template.folder)))


def check(report: Report, shop: Workshop) -> None:
    template = Template(shop, TEMPLATES / "abi3t")
    if not report.check("abi3t: builds in isolation, without Rust", lambda: build(template)):
        return
    report.check("abi3t: abi3audit --strict", template.audit_abi)
    report.check("abi3t: auditwheel", template.audit_platform)
    report.check("abi3t: drops the unused", lambda: drops_the_unused(template))
    if not shop.free_threaded:
        report.skip("abi3t: without the GIL", "found no free-threaded CPython")
    for python in [*shop.pythons, *shop.free_threaded]:
        title = f"abi3t: installs and runs in threads on {python.label}"
        report.check(title, partial(install_and_run, template, python))

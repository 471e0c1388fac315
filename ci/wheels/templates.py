"""The projects in examples/templates: each is built once, audited, and run in every CPython."""

from __future__ import annotations

import json
import re
import shutil
import sys
from pathlib import Path

from ci.report import Failure, Report, expect
from ci.wheels.linking import exports_only_its_init, has_only_what_it_uses, require_elf
from ci.wheels.workshop import TEMPLATES, Workshop

NEWEST_GLIBC = (2, 17)


class Template:
    def __init__(self, shop: Workshop, source: Path) -> None:
        self.shop, self.source = shop, source
        self.folder = shop.folder / "templates" / source.name
        self.site = self.folder / "site"

    @property
    def wheel(self) -> Path:
        return next(self.folder.glob("*.whl"))

    def build_wheel(self) -> None:
        shutil.copytree(self.source, self.folder / "source")
        self.shop.pip("wheel", "--wheel-dir", self.folder, self.folder / "source")

    def build(self) -> str:
        self.build_wheel()
        # meson-python takes the tag's version from the interpreter that runs it.
        minor = self.shop.host.minor if self.source.name == "meson-python" else 8
        expect(self.wheel.name.split("-")[2:4], [f"cp3{minor}", "abi3"])
        self.shop.pip("install", "--target", self.site, self.wheel)
        expect(sorted(self.site.glob("slotshim*")), [])
        return self.wheel.name

    def audit_abi(self) -> None:
        self.shop.run(sys.executable, "-m", "abi3audit", "--strict", self.wheel)

    def audit_platform(self) -> str:
        require_elf()
        shown = self.shop.run(sys.executable, "-m", "auditwheel", "show", "--json", self.wheel)
        tag: str = json.loads(shown)["overall_tag"]
        glibc = re.match(r"manylinux_(\d+)_(\d+)_", tag)
        if not glibc or tuple(map(int, glibc.groups())) > NEWEST_GLIBC:
            raise Failure(f"the wheel is only {tag}")
        return tag

    def audit_symbols(self) -> None:
        require_elf()
        extension = next(self.site.glob("measure.*"))
        # Cython's own code exports one variable.
        allowed = ["__pyx_module_is_main_measure"] if self.source.name == "cython" else []
        exports_only_its_init(self.shop, extension, *allowed)
        has_only_what_it_uses(extension)

    def run(self) -> str:
        return self.shop.run_everywhere("use_measure.py", self.site)


def check(report: Report, shop: Workshop) -> None:
    for source in sorted(path.parent for path in TEMPLATES.glob("*/pyproject.toml")):
        if (source / "Cargo.toml").exists() or source.name == "abi3t":
            continue  # ci.rust_crate and ci.wheels.abi3t check these.
        template = Template(shop, source)
        name = source.name
        if report.check(f"{name}: builds in isolation, without Rust", template.build):
            report.check(f"{name}: abi3audit --strict", template.audit_abi)
            report.check(f"{name}: auditwheel", template.audit_platform)
            report.check(f"{name}: hides slotshim, and drops the unused", template.audit_symbols)
            report.check(f"{name}: runs without slotshim", template.run)

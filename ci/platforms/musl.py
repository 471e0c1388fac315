"""Debian's musl in a private folder, and a C compiler that builds against it."""

from __future__ import annotations

from pathlib import Path

from ci.platforms import pins
from ci.platforms.cache import CACHE, cached, script

TARGET = "x86_64-unknown-linux-musl"
# The interpreters need musl 1.2.5, which Debian 12 lacks.
SUITE = "trixie"
PACKAGES = {
    "musl": "fd4231e1c189c0ebe01182747f83817593fefa7f6b690c484410646288b60058",
    "musl-dev": "a3f7d47e452129bb65aae201d6c115abf4d5d3efb136b38b7c6b4fa03ec065e9",
}

ROOT = CACHE / "musl"
LIBRARIES = ROOT / "usr/lib/x86_64-linux-musl"
# In musl the C library is also the dynamic loader.
LOADER = LIBRARIES / "libc.so"


def unpack(root: Path) -> None:
    pins.unpack_packages(SUITE, PACKAGES, root)
    # musl's own description for GCC names the places where Debian would install it.
    specs = (LIBRARIES / "musl-gcc.specs").read_text()
    for folder in "/usr/lib/x86_64-linux-musl", "/usr/include/x86_64-linux-musl":
        specs = specs.replace(folder, f"{root}{folder}")
    (root / "specs").write_text(specs.replace("/lib/ld-musl-x86_64.so.1", str(LOADER)))
    script(root / "cc", ["gcc", "-specs", str(root / "specs")])


def compiler() -> Path:
    """A program that compiles and links C for musl. This unpacks musl if need be."""
    return cached(ROOT.name, pins.describe(PACKAGES), unpack) / "cc"

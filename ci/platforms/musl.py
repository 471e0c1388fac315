"""Debian's musl in a private folder, and a C compiler that builds against it."""

from __future__ import annotations

import shlex
from pathlib import Path

from ci.platforms import debian, pins

TARGET = "x86_64-unknown-linux-musl"
# The interpreters need musl 1.2.5, which Debian 12 lacks.
SUITE = "trixie"
PACKAGES = {
    "musl": "fd4231e1c189c0ebe01182747f83817593fefa7f6b690c484410646288b60058",
    "musl-dev": "a3f7d47e452129bb65aae201d6c115abf4d5d3efb136b38b7c6b4fa03ec065e9",
}

ROOT = debian.CACHE / "musl"
LIBRARIES = ROOT / "usr/lib/x86_64-linux-musl"
# In musl the C library is also the dynamic loader.
LOADER = LIBRARIES / "libc.so"


def compiler() -> Path:
    """A program that compiles and links C for musl. This unpacks musl if need be."""
    program = ROOT / "cc"
    contents = " ".join(f"{name} ({sha256[:12]})" for name, sha256 in PACKAGES.items())
    if not debian.is_cached(ROOT, contents):
        pins.unpack_packages(SUITE, PACKAGES, ROOT)
        # musl's own description for GCC names the places where Debian would install it.
        specs = (LIBRARIES / "musl-gcc.specs").read_text()
        for folder in "/usr/lib/x86_64-linux-musl", "/usr/include/x86_64-linux-musl":
            specs = specs.replace(folder, f"{ROOT}{folder}")
        (ROOT / "specs").write_text(specs.replace("/lib/ld-musl-x86_64.so.1", str(LOADER)))
        program.write_text(f'#!/bin/sh\nexec gcc -specs {shlex.quote(str(ROOT / "specs"))} "$@"\n')
        program.chmod(0o755)
        (ROOT / ".complete").write_text(contents)
    return program

"""Builds free-threaded CPython 3.13, which no package offers for Debian 12."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

from ci.platforms import debian, pins
from python.toolchain import run

SUITE, PACKAGE = "trixie", "python3.13"
SHA256 = "93e583f243454e6e9e4588ca2c2662206ad961659863277afcdb96801647d640"  # 3.13.5

# The shared library is for the tests that embed CPython.
ORDINARY = ["--enable-shared", "OPT=-Og -DNDEBUG"]
SANITIZED = ["--with-thread-sanitizer", "--disable-test-modules", "CC=clang", "OPT=-O0 -g1"]

# These take long to compile, and no test imports them.
UNUSED_MODULES = """
    _codecs_cn _codecs_hk _codecs_iso2022 _codecs_jp _codecs_kr _codecs_tw _curses _curses_panel
    _sqlite3 _testclinic _tkinter
"""


def provide(name: str, options: list[str]) -> Path:
    """The interpreter, built with these options of `configure`."""
    prefix = debian.CACHE / f"python-{name}"
    contents = f"the source of {PACKAGE} ({SHA256[:12]}), to build with {' '.join(options)}"
    if not debian.is_cached(prefix, contents):
        with tempfile.TemporaryDirectory() as temporary:
            pins.unpack_source(SUITE, PACKAGE, SHA256, Path(temporary))
            install(Path(temporary), prefix, options)
        (prefix / ".complete").write_text(contents)
    return prefix / "bin/python3.13t"


def install(source: Path, prefix: Path, options: list[str]) -> None:
    unused = " ".join(UNUSED_MODULES.split())
    (source / "Modules/Setup.local").write_text(f"*disabled*\n{unused}\n")
    place = [f"--prefix={prefix}", f"LDFLAGS=-Wl,-rpath,{prefix / 'lib'}"]
    parts = ["--disable-gil", "--without-ensurepip", "--without-static-libpython"]
    run(["./configure", *place, *parts, *options], cwd=source)
    run(["make", f"--jobs={os.cpu_count() or 1}"], cwd=source)
    # Asked for its help text, `compileall` does not compile the whole standard library.
    run(["make", "install", "COMPILEALL_OPTS=--help"], cwd=source)

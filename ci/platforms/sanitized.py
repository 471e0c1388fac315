"""Builds free-threaded CPython 3.13 with ThreadSanitizer, as no package offers it."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

from ci.platforms import pins
from ci.platforms.cache import cached
from python.toolchain import run

SHA256 = "93e583f243454e6e9e4588ca2c2662206ad961659863277afcdb96801647d640"  # 3.13.5
OPTIONS = ["--disable-gil", "--with-thread-sanitizer", "CC=clang", "OPT=-O0 -g1"]
OPTIONS += ["--disable-test-modules", "--without-ensurepip", "--without-static-libpython"]
# These take long to compile, and no test imports them.
UNUSED_MODULES = "_codecs_cn _codecs_hk _codecs_iso2022 _codecs_jp _codecs_kr _codecs_tw _curses"
UNUSED_MODULES += " _curses_panel _sqlite3 _tkinter"


def install(prefix: Path) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        source = Path(temporary)
        pins.unpack_source("trixie", "python3.13", SHA256, source)
        (source / "Modules/Setup.local").write_text(f"*disabled*\n{UNUSED_MODULES}\n")
        run(["./configure", f"--prefix={prefix}", *OPTIONS], cwd=source)
        run(["make", f"--jobs={os.cpu_count() or 1}"], cwd=source)
        # Asked for its help text, `compileall` does not compile the whole standard library.
        run(["make", "install", "COMPILEALL_OPTS=--help"], cwd=source)


def provide() -> Path:
    contents = f"the source of CPython 3.13 ({SHA256[:12]}), to build with {' '.join(OPTIONS)}"
    return cached("python-3.13t-tsan", contents, install) / "bin/python3.13t"

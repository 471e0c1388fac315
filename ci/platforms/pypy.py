"""Checks that the headers step aside on PyPy. Usage: pypy.py [PYPY]

It builds an extension that includes them, links nothing, and runs it. Without an argument it
unpacks Debian's PyPy into a private folder, which needs Debian 12 on x86-64.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from ci.platforms import debian
from python.toolchain import ROOT, ToolchainError, c_compiler, run

FIXTURES = ROOT / "tests" / "headers" / "sources"

DESCRIBE = """
import platform, sysconfig
print(platform.python_implementation(), platform.python_version(), sep="\\n")
print(sysconfig.get_config_var("INCLUDEPY"), sysconfig.get_config_var("EXT_SUFFIX"), sep="\\n")
"""

USE = """
import elsewhere
box = elsewhere.Box()
box.number = 7
assert box.frozen == 7
assert not elsewhere.has_custom_slot(box)
"""

BUILDS = {
    "included": [],
    "forced in": ["-include", "slotshim.h"],
    "compat": ["-include", "slotshim_compat.h"],
    "checked": ["-DSLOTSHIM_CHECKED"],
    "limited API": ["-DPy_LIMITED_API=0x03080000"],
}


def debian_pypy() -> list[str]:
    """The command that runs Debian's PyPy with the libraries that were unpacked beside it."""
    suite = debian.HOST_SUITE
    root = debian.unpack(f"pypy-{suite}", suite, "amd64", ["pypy3", "pypy3-dev"], alone=False)
    folders = [root / "usr/lib", root / "usr/lib/x86_64-linux-gnu", root / "lib/x86_64-linux-gnu"]
    # The system's C library comes first, because it must match the system's loader.
    path = ":".join(["/lib/x86_64-linux-gnu", *map(str, folders)])
    return ["env", f"LD_LIBRARY_PATH={path}", str(root / "usr/bin/pypy3")]


def check(pypy: list[str], folder: Path) -> None:
    kind, version, include, suffix = run([*pypy, "-c", DESCRIBE]).splitlines()
    if kind != "PyPy":
        raise ToolchainError(f"{pypy[-1]} is {kind}, not PyPy")
    compiler = [*c_compiler(), "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}"]
    compiler += ["-isystem", include]
    extension = folder / f"elsewhere{suffix}"
    for name, flags in BUILDS.items():
        run([*compiler, *flags, "-fPIC", "-shared", FIXTURES / "elsewhere.c", "-o", extension])
        if "slotshim" in run(["nm", "--undefined-only", extension]):
            raise ToolchainError(f"the build '{name}' needs the library")
        run([*pypy, "-c", USE], cwd=folder)
        print(f"PyPy for Python {version}, {name}: ok")
    for header in sorted((ROOT / "include").glob("*.h")):
        for language in ["c", "c++"]:
            run([*compiler, "-fsyntax-only", "-include", header, "-x", language, "/dev/null"])
        print(f"PyPy for Python {version}, {header.name} as C and C++: ok")


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            check(sys.argv[1:] or debian_pypy(), Path(temporary))
    except (ToolchainError, FileNotFoundError) as error:
        sys.exit(f"error: {error}")

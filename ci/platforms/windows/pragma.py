"""With no library of CPython's named, the linker takes the one that the headers ask for."""

from __future__ import annotations

import shutil
from pathlib import Path

from ci.platforms import debian, headers
from ci.platforms.windows import interpreters, tools
from ci.platforms.windows.builds import ABI3T
from ci.platforms.windows.compilers import ClangCl
from ci.report import expect
from python.toolchain import ROOT, run

# The first has headers from before free threading.
SOURCES = [(debian.HOST_SUITE, "python3.11"), (headers.NATIVE_SUITE, headers.NATIVE_PYTHON)]
DLLS = {"python3": [], "python3t": ["-DPy_GIL_DISABLED=1"]}


def check(compiler: ClangCl, archive: Path, work: Path) -> str:
    """Both import libraries have the same names, so only the pragma decides between them."""
    names = tools.exports(interpreters.provide("3.13").folder / "python313.dll")
    for dll in DLLS:
        tools.import_library(f"{dll}.dll", names, work / f"{dll}.lib")
    # The C runtime is the one that `ClangCl` names.
    linker = [word for word in compiler.linker if word != "/nodefaultlib"]
    linker += ["/nodefaultlib:msvcrt", "/nodefaultlib:libcmt", f"/libpath:{work}", "/dll"]
    compiled, output = work / "counted.obj", work / "counted.pyd"
    for suite, package in SOURCES:
        source, include = debian.unpack_source(suite, package), work / package
        shutil.copytree(source / "Include", include)
        shutil.copy(next(source.glob("PC/pyconfig.h*")), include / "pyconfig.h")
        for dll, flags in DLLS.items():
            compiler.compile(ROOT / "examples/counted.c", compiled, include, [*ABI3T.flags, *flags])
            run([*linker, f"/out:{output}", compiled, archive])
            image = output.read_bytes()
            expect([name for name in DLLS if f"{name}.dll".encode() in image], [dll])
    return "python3.dll, and with Py_GIL_DISABLED python3t.dll"

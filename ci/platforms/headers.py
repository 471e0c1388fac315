"""What clang can tell about the headers on a target that is not at hand."""

from __future__ import annotations

import shutil
from pathlib import Path

from ci.platforms.debian import HOST_SUITE, unpack, unpack_source
from python.toolchain import ROOT, ToolchainError, run

# ALIGNOF_MAX_ALIGN_T came with 3.12, after the host suite's CPython.
NATIVE_SUITE, NATIVE_PYTHON = "trixie", "python3.13"
ABI3 = "-DPy_LIMITED_API=0x03080000"

# MinGW-w64's headers stand in for Microsoft's C runtime, which Debian does not have.
MSVC_PRELUDE = """
#pragma clang system_header
#include <_mingw.h>
#undef __attribute__
#undef __MINGW_ATTRIB_NORETURN
#undef __MINGW_ATTRIB_DEPRECATED
#undef __MINGW_NOTHROW
#define __MINGW_ATTRIB_NORETURN
#define __MINGW_ATTRIB_DEPRECATED
#define __MINGW_NOTHROW
#define _PID_T_
#define _INC_SETJMP
typedef void *jmp_buf;
#include <math.h>
#undef INFINITY
#define INFINITY __builtin_inff()
"""
# The GNU words that clang takes even in its MSVC mode become errors, as they are for MSVC.
WITHOUT_GNU_WORDS = """
#include <Python.h>
#include <stddef.h>
#undef __restrict__
#pragma GCC poison __alignof__ __asm__ __attribute__ __builtin_expect __extension__
#pragma GCC poison __inline__ __restrict__ __typeof__
"""


def windows_c_library(tools: Path) -> str:
    return f"-idirafter{tools / 'usr/share/mingw-w64/include'}"


def cpython_alignment(target: str, architecture: str | None, tools: Path) -> int:
    """ALIGNOF_MAX_ALIGN_T, from CPython's own configuration header for the target."""
    if architecture:
        package = f"lib{NATIVE_PYTHON}-dev"
        root = unpack(f"pyconfig-{architecture}", NATIVE_SUITE, architecture, [package], alone=True)
        (header,) = root.glob(f"usr/include/*-linux-gnu/{NATIVE_PYTHON}/pyconfig.h")
    else:
        name = "PC/pyconfig.h.in" if "windows" in target else "Include/pymacconfig.h"
        header = unpack_source(NATIVE_SUITE, NATIVE_PYTHON) / name
    options = ["-xc", "-E", "-dM", *[windows_c_library(tools)] * ("windows" in target)]
    for line in run(["clang", f"--target={target}", *options, header]).splitlines():
        if line.startswith("#define ALIGNOF_MAX_ALIGN_T "):
            return int(line.split()[-1])
    raise ToolchainError(f"{header} does not define ALIGNOF_MAX_ALIGN_T for {target}")


def check_alignment(target: str, expected: int, sysroot: Path | None, work: Path) -> None:
    """Evaluates SLOTSHIM_ALIGN for the target, without Python.h, which needs a C library."""
    source = work / "alignment.c"
    source.write_text(
        "#if __has_include(<features.h>)\n#  include <features.h>\n#endif\n"
        "#define SLOTSHIM_BASE_H\n#define SLOTSHIM_NEEDED(full, limited) 0\n"
        '#include "slotshim/classes.h"\n'
        f'_Static_assert(SLOTSHIM_ALIGN == {expected}, "CPython uses {expected}");\n'
    )
    library = f"--sysroot={sysroot}" if sysroot else "-nostdinc"
    run(["clang", f"--target={target}", library, "-fsyntax-only", f"-I{ROOT / 'include'}", source])


def check_msvc_mode(target: str, tools: Path, work: Path) -> int:
    """Compiles the headers, examples and C tests as clang-cl does. Returns how many times."""
    prelude = work / "prelude.h"
    prelude.write_text(MSVC_PRELUDE + WITHOUT_GNU_WORDS)
    headers = sorted(ROOT.glob("include/*.h"))
    users = sorted([*ROOT.glob("examples/*.c"), *ROOT.glob("tests/behaviour/c/*.c")])
    includers = [work / f"include_{header.stem}.c" for header in headers]
    for header, includer in zip(headers, includers):
        includer.write_text(f'#include "{header.name}"\n')
    languages = [
        (["/TC", "/std:c11"], users),
        (["/TC", "/std:c11", "-Wpedantic", "-DSLOTSHIM_DLL", "-DSLOTSHIM_CHECKED"], includers),
        (["/TP", "/std:c++14", "-Wpedantic"], includers),
        (["/TP", "/std:c++20", "-Wpedantic", "-DSLOTSHIM_DLL", "-DSLOTSHIM_CHECKED"], includers),
    ]
    # -Wshorten-64-to-32 stands for C4244 and C4267, which MSVC gives at /W3.
    command = ["clang", "--driver-mode=cl", f"--target={target}", "/Zs", "/W4", "/WX"]
    command += ["-Wgnu", "-Wshorten-64-to-32", f"/FI{prelude}", f"/I{ROOT / 'include'}"]
    command.append(f"/clang:{windows_c_library(tools)}")
    count = 0
    for suite, python, builds in [
        (HOST_SUITE, "python3.11", [[], [ABI3]]),
        (NATIVE_SUITE, NATIVE_PYTHON, [[], [ABI3], ["-DPy_GIL_DISABLED=1"]]),
    ]:
        source = unpack_source(suite, python)
        (config,) = source.glob("PC/pyconfig.h*")
        shutil.copyfile(config, work / "pyconfig.h")
        includes = [f"/imsvc{source / 'Include'}", f"/imsvc{work}"]
        for build in builds:
            for options, files in languages:
                run([*command, *includes, *build, *options, "--", *files])
                count += len(files)
    return count

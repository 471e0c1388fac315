"""The two ways to build an extension for Windows: MinGW, and clang in its MSVC mode."""

from __future__ import annotations

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Sequence

from ci.platforms import debian
from ci.platforms.cache import CACHE, script
from ci.platforms.rust import in_tools
from python.toolchain import ROOT, run

TOOLS = CACHE / "windows-tools"
PACKAGES = ["g++-mingw-w64-x86-64-win32", "lld"]
MINGW_LIBRARIES = TOOLS / "usr/x86_64-w64-mingw32/lib"
C_LIBRARY = f"-idirafter{TOOLS / 'usr/share/mingw-w64/include'}"

# MinGW-w64's headers take the place of Microsoft's C runtime, which Debian does not have.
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


class Compiler(ABC):
    name: str
    target: str
    """Rust's name for the ABI."""
    archive: str
    dll_import_library: str

    def __init__(self) -> None:
        debian.unpack(TOOLS.name, debian.HOST_SUITE, "amd64", PACKAGES, alone=False)
        # What is written here keeps its path from run to run, or cargo would build again.
        self.folder = CACHE / f"scripts-{self.target}"
        self.folder.mkdir(exist_ok=True)

    @abstractmethod
    def rust_linker(self) -> Path:
        """The program with which cargo links slotshim.dll."""

    @abstractmethod
    def extension(
        self,
        source: Path,
        output: Path,
        python_headers: Path,
        flags: Sequence[str],
        libraries: Sequence[Path],
    ) -> None:
        """Compiles one C or C++ file into a DLL, with warnings as errors."""


class MinGW(Compiler):
    name = "mingw"
    target = "x86_64-pc-windows-gnu"
    archive = "libslotshim.a"
    dll_import_library = "libslotshim.dll.a"

    def __init__(self) -> None:
        super().__init__()
        # CPython uses the Universal CRT, and Debian's MinGW asks for the older msvcrt.dll.
        runtime = self.folder / "libmsvcrt.a"
        runtime.unlink(missing_ok=True)
        runtime.symlink_to(MINGW_LIBRARIES / "libucrt.a")

    def driver(self, name: str = "gcc") -> list[str]:
        return [*in_tools(TOOLS, f"x86_64-w64-mingw32-{name}-win32"), "-D_UCRT", f"-L{self.folder}"]

    def rust_linker(self) -> Path:
        # rustc names two start files that only its own packages have. On x86-64 they are empty.
        for name in "rsbegin.o", "rsend.o":
            run([*self.driver(), "-c", "-xc", "/dev/null", "-o", self.folder / name])
        dlltool = "x86_64-w64-mingw32-dlltool"
        script(self.folder / dlltool, in_tools(TOOLS, dlltool))
        return script(self.folder / "cc", ["env", f"--chdir={self.folder}", *self.driver()])

    def extension(
        self,
        source: Path,
        output: Path,
        python_headers: Path,
        flags: Sequence[str],
        libraries: Sequence[Path],
    ) -> None:
        if source.suffix == ".cpp":
            command = [*self.driver("g++"), "-std=c++11", "-static"]
        else:
            command = [*self.driver(), "-std=c11"]
        command += [
            "-O1",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-DMS_WIN64=",
            *flags,
            f"-I{ROOT / 'include'}",
        ]
        command += [f"-isystem{python_headers}", "-shared", "-Wl,--gc-sections"]
        run([*command, source, *libraries, "-o", output])


class ClangCl(Compiler):
    """It uses MinGW's headers and import libraries for the C runtime."""

    name = "clang-cl"
    target = "x86_64-pc-windows-msvc"
    archive = "slotshim.lib"
    dll_import_library = "slotshim.dll.lib"

    def __init__(self) -> None:
        super().__init__()
        self.driver = ["clang", "--driver-mode=cl", f"--target={self.target}"]
        self.driver += ["/c", "/O1", "/W3", "/WX", "/GS-", "/Zl"]
        self.prelude = self.folder / "prelude.h"
        self.prelude.write_text(MSVC_PRELUDE)

        runtime = self.folder / "runtime.obj"
        run([*self.driver, f"/Fo{runtime}", "--", Path(__file__).with_name("runtime.c")])
        self.linker = [*in_tools(TOOLS, "lld-link"), "/nodefaultlib", f"/libpath:{self.folder}"]
        self.linker.append(str(runtime))
        self.linker += [str(MINGW_LIBRARIES / name) for name in ("libucrtbase.a", "libkernel32.a")]
        # GCC has the stack probe, under a name of its own.
        self.linker += map(str, TOOLS.glob("usr/lib/gcc/x86_64-w64-mingw32/*-win32/libgcc.a"))
        self.linker += ["/alternatename:__chkstk=___chkstk_ms", "/include:___chkstk_ms"]

    def rust_linker(self) -> Path:
        # The crates name these archives. What they use of them comes from MinGW's.
        for name in "legacy_stdio_definitions.lib", "kernel32.lib":
            (self.folder / name).write_text("!<arch>\n")
        return script(self.folder / "link", self.linker)

    def extension(
        self,
        source: Path,
        output: Path,
        python_headers: Path,
        flags: Sequence[str],
        libraries: Sequence[Path],
    ) -> None:
        compiled = output.with_suffix(".obj")
        self.compile(source, compiled, python_headers, flags)
        run([*self.linker, "/dll", f"/out:{output}", compiled, *libraries])

    def compile(
        self, source: Path, output: Path, python_headers: Path, flags: Sequence[str]
    ) -> None:
        command = [*self.driver, "/EHs" if source.suffix == ".cpp" else "/std:c11", *flags]
        # MinGW's inline functions would be defined in every object.
        command += ["-D_UCRT", "-D__CRT__NO_INLINE", f"/FI{self.prelude}"]
        command += [f"/I{ROOT / 'include'}", f"/imsvc{python_headers}"]
        command.append(f"/clang:{C_LIBRARY}")
        run([*command, f"/Fo{output}", "--", source])

"""The header and the crate align type data as CPython does, on targets that cannot run here.

This needs Debian 12 on x86-64, and clang.
"""

import json
import re

import pytest

from ci.platforms import debian, foreign, rust
from ci.platforms.cache import CACHE
from ci.platforms.windows import compilers
from ci.platforms.windows.interpreters import Interpreter
from python.toolchain import ROOT
from tests.support.shared import PYTHONS, run

pytestmark = pytest.mark.long

# The targets for which CPython's own configuration is at hand, with Debian's names for two of them.
CONFIGURED = {
    "i686-unknown-linux-gnu": "i386",
    "aarch64-unknown-linux-gnu": "arm64",
    "x86_64-pc-windows-msvc": None,
    "aarch64-apple-darwin": None,
}
# One target of each family for which the crate libc has no `max_align_t`.
COMPILED = """
x86_64-unknown-freebsd x86_64-unknown-netbsd x86_64-unknown-openbsd armv7-linux-androideabi
powerpc64le-unknown-linux-musl s390x-unknown-linux-musl riscv64gc-unknown-linux-musl
"""
# glibc on i686 is left out here, because gcc's `max_align_t` differs from clang's there.
EVALUATED = """
i686-unknown-freebsd aarch64-unknown-freebsd armv7-unknown-freebsd powerpc64-unknown-freebsd
powerpc64le-unknown-freebsd riscv64gc-unknown-freebsd i686-unknown-netbsd aarch64-unknown-netbsd
powerpc-unknown-netbsd sparc64-unknown-netbsd i686-unknown-openbsd aarch64-unknown-openbsd
powerpc64-unknown-openbsd x86_64-unknown-dragonfly i686-linux-android x86_64-linux-android
aarch64-linux-android i686-unknown-linux-musl x86_64-unknown-linux-musl aarch64-unknown-linux-musl
armv7-unknown-linux-musleabihf powerpc64-unknown-linux-musl armv7-unknown-linux-gnueabihf
mips-unknown-linux-gnu mips64el-unknown-linux-gnuabi64 powerpc-unknown-linux-gnu
powerpc64le-unknown-linux-gnu riscv64gc-unknown-linux-gnu s390x-unknown-linux-gnu
sparc64-unknown-linux-gnu x86_64-apple-darwin aarch64-apple-darwin
"""


def clang(target, *arguments):
    return run("clang", f"--target={target.replace('riscv64gc', 'riscv64')}", *arguments)


def check_header(target, expected, work, sysroot=None):
    """Evaluates SLOTSHIM_ALIGN for the target, without Python.h, which needs a C library."""
    (work / "alignment.c").write_text(
        "#if __has_include(<features.h>)\n#  include <features.h>\n#endif\n"
        "#define SLOTSHIM_BASE_H\n#define SLOTSHIM_NEEDED(full, limited) 0\n"
        '#include "slotshim/classes.h"\n'
        f'_Static_assert(SLOTSHIM_ALIGN == {expected}, "CPython uses {expected}");\n'
    )
    library = f"--sysroot={sysroot}" if sysroot else "-nostdinc"
    clang(target, library, "-fsyntax-only", f"-I{ROOT / 'include'}", work / "alignment.c")


def in_c(target, work):
    # FreeBSD and NetBSD align the members as in any struct. The others ask for the alignment that
    # the compiler prefers, as clang's own header does, and that is larger on 32-bit x86.
    plain = "typedef union { long long integer; long double real; } max_align_t;"
    definition = plain if "freebsd" in target or "netbsd" in target else "#include <stddef.h>"
    (work / "max.c").write_text(f"{definition}\nint answer = _Alignof(max_align_t);\n")
    code = clang(target, "-std=c11", "-nostdlibinc", "-S", "-emit-llvm", "-o-", work / "max.c")
    return int(re.findall(r"@answer = .* i32 (\d+)", code)[0])


def in_rust(target, work):
    """Evaluates the crate's constant on this machine, with the target's settings under other
    names. That takes far less time than building `core` for the target."""
    settings = run("rustc", "--print=cfg", f"--target={target}").splitlines()
    options = [f"--cfg=other_{line}" for line in settings if line.startswith("target_")]
    text = (ROOT / "src/layout/max_align.rs").read_text().replace("target_", "other_target_")
    (work / "max.rs").write_text(f"{text}\n#[no_mangle] pub static ANSWER: u8 = ALIGN as u8;\n")
    code = run("rustc", "--crate-type=lib", "--emit=llvm-ir", "-o-", *options, "max.rs", cwd=work)
    return int(re.findall(r'@ANSWER = .* c"\\(\w\w)"', code)[0], 16)


@pytest.mark.parametrize("target", sorted((COMPILED + EVALUATED).split()))
def test_both_agree_with_max_align_t(target, tmp_path):
    """CPython's configure script takes the alignment from there."""
    expected = in_c(target, tmp_path)
    check_header(target, expected, tmp_path)
    assert in_rust(target, tmp_path) == expected


@pytest.mark.parametrize("target", COMPILED.split())
def test_the_library_compiles(target):
    run(*rust.cargo(rust.unpack_rust(), "check", target, CACHE / "target"))


def configuration(target):
    """The options that make clang read CPython's ALIGNOF_MAX_ALIGN_T, which came with 3.12."""
    if "windows" in target:
        compilers.ClangCl()
        return [compilers.C_LIBRARY, Interpreter("3.13").include / "pyconfig.h"]
    if "apple" in target:
        return [next(it for it in PYTHONS if it.minor >= 13).include / "pymacconfig.h"]
    name, packages = CONFIGURED[target], ["libpython3.13-dev"]
    root = debian.unpack(f"pyconfig-{name}", "trixie", name, packages, alone=True)
    return root.glob("usr/include/*-linux-gnu/python3.13/pyconfig.h")


@pytest.mark.parametrize("target", CONFIGURED)
def test_both_agree_with_cpythons_configuration(target, tmp_path):
    macros = clang(target, "-xc", "-E", "-dM", *configuration(target))
    (expected,) = re.findall(r"#define ALIGNOF_MAX_ALIGN_T (\d+)", macros)
    sysroot = foreign.Machine(target, CONFIGURED[target]).root if CONFIGURED[target] else None
    check_header(target, expected, tmp_path, sysroot)

    build = rust.Build(rust.unpack_rust(), target, None)
    (tmp_path / "alignment.rs").write_text(
        f"#![no_std]\n#[path = {json.dumps(str(ROOT / 'src/layout/mod.rs'))}]\n"
        f"pub mod layout;\nconst _: [(); {expected}] = [(); layout::ALIGN];\n"
    )
    options = [f"--extern={name}={build.crates[name]}" for name in ("core", "compiler_builtins")]
    options += ["--edition=2024", "--crate-type=lib", "--emit=metadata", "-Cpanic=abort"]
    options += [f"--target={target}", f"-Ldependency={build.folder / 'deps'}"]
    run(*rust.in_tools(build.tools, "rustc"), "alignment.rs", *options, cwd=tmp_path)
    print(f"{expected} bytes")

"""Checks the alignment of type data on targets that cannot run here, and that they compile.

CPython's configure script takes the alignment from the C library's `max_align_t`. clang evaluates
that, and both the header and the crate must agree. Run by hand, on x86-64 Debian 12 with clang.
"""

from __future__ import annotations

import re
import sys
import tempfile
from functools import partial
from pathlib import Path

from ci.platforms import headers, rust
from ci.platforms.debian import CACHE
from ci.report import Report, expect
from python.toolchain import ROOT, ToolchainError, run

# One target of each family for which the crate libc has no `max_align_t`.
COMPILED = """
x86_64-unknown-freebsd x86_64-unknown-netbsd x86_64-unknown-openbsd armv7-linux-androideabi
powerpc64le-unknown-linux-musl s390x-unknown-linux-musl riscv64gc-unknown-linux-musl
"""
# glibc on i686 is left to cross.py, because gcc's `max_align_t` differs from clang's there.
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


def clang_name(target: str) -> str:
    return target.replace("riscv64gc", "riscv64")


def in_c(target: str, work: Path) -> int:
    # FreeBSD and NetBSD align the members as in any struct. The others ask for the alignment that
    # the compiler prefers, as clang's own header does, and that is larger on 32-bit x86.
    plain = "typedef union { long long integer; long double real; } max_align_t;"
    is_plain = "freebsd" in target or "netbsd" in target
    source = work / "max_align.c"
    definition = plain if is_plain else "#include <stddef.h>"
    source.write_text(f"{definition}\nint answer = _Alignof(max_align_t);\n")
    options = ["-std=c11", "-nostdlibinc", "-S", "-emit-llvm", "-o-"]
    code = run(["clang", f"--target={clang_name(target)}", *options, source])
    return int(re.findall(r"@answer = .* i32 (\d+)", code)[0])


def in_rust(target: str, work: Path) -> int:
    """Evaluates the crate's constant on this machine, with the target's settings under other
    names. That takes far less time than building `core` for the target."""
    settings = run(["rustc", "--print=cfg", f"--target={target}"]).splitlines()
    options = [f"--cfg=other_{line}" for line in settings if line.startswith("target_")]
    text = (ROOT / "src/layout/max_align.rs").read_text().replace("target_", "other_target_")
    source = work / "max_align.rs"
    source.write_text(f"{text}\n#[no_mangle] pub static ANSWER: u8 = ALIGN as u8;\n")
    code = run(["rustc", "--crate-type=lib", "--emit=llvm-ir", "-o-", *options, source], cwd=work)
    return int(re.findall(r'@ANSWER = .* c"\\(\w\w)"', code)[0], 16)


def agree(target: str, work: Path) -> str:
    expected = in_c(target, work)
    headers.check_alignment(clang_name(target), expected, None, work)
    expect(in_rust(target, work), expected)
    return f"{expected} bytes"


def compiles(target: str) -> None:
    run(rust.cargo(rust.unpack_rust(), "check", target, CACHE / "target"))


def main(work: Path) -> int:
    report = Report()
    for target in sorted((COMPILED + EVALUATED).split()):
        report.check(f"{target} alignment", partial(agree, target, work))
    for target in COMPILED.split():
        report.check(f"{target} compiles", partial(compiles, target))
    return report.finish()


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(main(Path(temporary)))
    except ToolchainError as error:
        sys.exit(f"error: {error}")

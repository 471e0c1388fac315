"""Turns cargo's static library into one that is safe to link into somebody's extension.

Cargo's archive is megabytes of compiler support code. Its symbols would be exported from the
extension, and its weak maths routines could replace libm's. The result here is one object that
defines only the header's functions, hidden, and keeps a section for each so that a linker can
still drop the unused ones.
"""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from cargo_build import Target

# C++ exceptions, debuggers and profilers need the unwind tables, which no code refers to.
ELF_SCRIPT = """SECTIONS {
  .eh_frame 0 : { KEEP(*(.eh_frame)) }
  /DISCARD/ : { *(.comment .debug* .llvmbc .llvmcmd .llvm_addrsig) }
}
"""


def tool(variable: str, default: str) -> list[str]:
    """The command in an environment variable, or the usual one."""
    command = shlex.split(os.environ.get(variable) or default)
    if not shutil.which(command[0]):
        raise SystemExit(
            f"error: building slotshim from source needs {command[0]}; install it or set {variable}"
        )
    return command


def declared_functions(include: Path) -> list[str]:
    text = "".join(header.read_text("utf-8") for header in sorted(include.rglob("library.h")))
    return re.findall(r"^SLOTSHIM_API\s[^(;]*?(\w+)\(", text, re.MULTILINE)


def link_elf(raw: Path, names: list[str], folder: Path, target: Target) -> None:
    # A symbol takes the strictest visibility of any mention, and objcopy cannot set it.
    hide = "".join(f'__asm__(".globl {name}\\n.hidden {name}");\n' for name in names)
    (folder / "hide.c").write_text(hide)
    (folder / "discard.ld").write_text(ELF_SCRIPT)
    (folder / "names").write_text("\n".join(names) + "\n")
    cc, objcopy = tool("CC", "cc"), tool("OBJCOPY", "objcopy")
    link = "-Wl,--gc-sections,--force-group-allocation,--build-id=none,-T,discard.ld"
    if target.wheel_platform == "linux_x86_64":
        # An extension keeps these marks only if all of its objects have them. The flags in
        # .cargo/config.toml make the first one true, and nothing in the library disturbs a stack.
        link += ",-z,ibt,-z,shstk"
    roots = [f"-Wl,-u,{name}" for name in names]
    for command in [
        [*cc, "-c", "hide.c"],
        [*cc, "-r", "-nostdlib", link, *roots, "hide.o", str(raw), "-o", "slotshim.o"],
        [*objcopy, "--keep-global-symbols=names", "slotshim.o"],
    ]:
        subprocess.run(command, cwd=folder, check=True)


def link_mach_o(raw: Path, names: list[str], folder: Path, target: Target) -> None:
    (folder / "names").write_text("".join(f"_{name}\n" for name in names))
    link = [*tool("CC", "cc"), "-arch", str(target.mac_architecture), "-r", "-nostdlib"]
    # By default the object would ask for this machine's version of macOS.
    link.append(f"-mmacosx-version-min={target.mac_version}")
    roots = [f"-Wl,-u,_{name}" for name in names]
    # The first pass makes every other symbol local, and the second makes these private.
    localise = "-Wl,-exported_symbols_list,names,-x,-S"
    hide = "-Wl,-unexported_symbols_list,names,-keep_private_externs"
    for command in [
        [*link, localise, *roots, str(raw), "-o", "visible.o"],
        [*link, hide, "visible.o", "-o", "slotshim.o"],
    ]:
        subprocess.run(command, cwd=folder, check=True)


def prelink(raw: Path, include: Path, output: Path, target: Target) -> None:
    """Writes to `output` the part of `raw` that the headers need. ELF, unless it is for a Mac."""
    names = declared_functions(include)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        link = link_mach_o if target.mac_architecture else link_elf
        link(raw, names, folder, target)
        subprocess.run([*tool("AR", "ar"), "rcs", "out.a", "slotshim.o"], cwd=folder, check=True)
        shutil.copyfile(folder / "out.a", output)

"""slotshim-config: prints what a build system needs to know, or runs one of the commands."""

import argparse
import shlex
import subprocess
import sys
from importlib import metadata

import slotshim
from slotshim.retag import command as retag
from slotshim.upgrade import command as upgrade

COMMANDS = {"retag": retag.main, "upgrade": upgrade.main}


def quote(word: str) -> str:
    return subprocess.list2cmdline([word]) if sys.platform == "win32" else shlex.quote(word)


def main() -> None:
    if len(sys.argv) > 1 and sys.argv[1] in COMMANDS:
        sys.exit(COMMANDS[sys.argv[1]](sys.argv[2:]))
    include, library = slotshim.get_include(), slotshim.get_static_library()
    link_args = slotshim.get_link_args()
    ldflags = " ".join([quote(library), *link_args])
    options = [
        ("--cflags", quote(f"-I{include}"), "compiler flags, quoted for a shell"),
        ("--ldflags", ldflags, "linker flags, quoted for a shell; put them last"),
        ("--includedir", include, "the folder that holds slotshim.h"),
        ("--static-library", library, "the library to link into an extension"),
        ("--link-args", " ".join(link_args), "linker flags that drop the library's unused code"),
        ("--shared-library", slotshim.get_shared_library(), "the library for ctypes and cffi"),
        ("--cmakedir", slotshim.get_cmake_dir(), "the value of slotshim_DIR for CMake"),
        ("--pkgconfigdir", slotshim.get_pkgconfig_dir(), "the folder that holds slotshim.pc"),
        ("--version", metadata.version("slotshim"), "slotshim's version"),
    ]
    parser = argparse.ArgumentParser(
        prog="slotshim-config",
        description="Prints the flags and paths for building with slotshim, one line per option, "
        "in the order given.",
        epilog="To rewrite an extension's source, see `python -m slotshim upgrade --help`. "
        "To make one wheel for every CPython, see `python -m slotshim retag --help`.",
    )
    for option, line, meaning in options:
        parser.add_argument(option, action="append_const", dest="lines", const=line, help=meaning)
    lines = parser.parse_args().lines
    if not lines:
        parser.error("give at least one option")
    print(*lines, sep="\n")


if __name__ == "__main__":
    main()

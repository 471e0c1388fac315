"""Debian's CPython for another architecture, and a C compiler for it."""

from __future__ import annotations

from pathlib import Path

from ci.platforms.cache import CACHE, script
from ci.platforms.debian import HOST_SUITE, unpack
from ci.platforms.rust import in_tools

PYTHON = "python3.11"


def tools() -> Path:
    return unpack("tools", HOST_SUITE, "amd64", ["lld", "qemu-user-static"], alone=False)


class Machine:
    """A foreign root folder, a C compiler for it, and a way to start its interpreter."""

    def __init__(self, target: str, architecture: str) -> None:
        packages = [PYTHON, f"lib{PYTHON}-dev", "libstdc++-12-dev"]
        root = unpack(f"python-{architecture}", HOST_SUITE, architecture, packages, alone=False)
        # These keep their paths from run to run, or cargo would build everything again.
        folder = CACHE / f"scripts-{architecture}"
        linker = script(folder / "ld.lld", in_tools(tools(), "ld.lld"))
        clang = ["clang", f"--target={target}", f"--sysroot={root}", f"--ld-path={linker}"]
        self.root, self.compiler = root, script(folder / "cc", clang)

        # The script gives itself as argv[0], so that sys.executable can start child processes.
        if architecture == "i386":
            libraries = f"{root}/lib/i386-linux-gnu:{root}/usr/lib/i386-linux-gnu"
            loader = [f"{root}/lib/ld-linux.so.2", "--library-path", libraries, "--argv0"]
        else:
            loader = [f"{tools()}/usr/bin/qemu-aarch64-static", "-L", str(root), "-0"]
        start = ["env", f"PYTHONHOME={root / 'usr'}", *loader, "$0", f"{root}/usr/bin/{PYTHON}"]
        self.python = script(folder / "python", start)

"""Runs Windows programs under Debian's wine, without a network."""

from __future__ import annotations

import contextlib
import fcntl
import os
import subprocess
from pathlib import Path
from typing import Iterator, Mapping, Sequence

from ci.platforms import debian, pins
from ci.platforms.cache import CACHE, cached
from python.toolchain import ToolchainError, run

# Console programs need none of the libraries for graphics and sound that these depend on.
PACKAGES = {
    "libunwind8": "7b297868682836e4c87be349f17e4a56bc287586e3576503e84a5cb5485ce925",
    "libwine": "512b715f32fccf2ebec2b63f23d9d83394d30e27cc5570a8ef92c5d3627ef305",
    "libz-mingw-w64": "b9e73ca486bc2aa66da86b5724220d2dd7c8299636b1df74c3414757a2170615",
    "wine64": "4ff56d97fb84c41dd450775f03ae42208f092e822f9baa742dcde951773ecb42",
}

ROOT = CACHE / "wine"
LOADER, SERVER = ROOT / "usr/lib/wine/wine64", ROOT / "usr/lib/wine/wineserver"
WITHOUT_NETWORK = ["unshare", "--map-root-user", "--net"]
SETTINGS = {
    "LD_LIBRARY_PATH": str(ROOT / "usr/lib/x86_64-linux-gnu"),
    "WINEPREFIX": str(ROOT / "prefix"),
    "WINEDEBUG": "-all",
    # These would offer to download .NET and a browser, write menus, and wait in a debugger.
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
}
# Ends a program that has deadlocked.
WATCHDOG_SECONDS = 600


def unpack(root: Path) -> None:
    pins.unpack_packages(debian.HOST_SUITE, PACKAGES, root)
    # Debian puts a script here, which looks for the server in /usr.
    SERVER.unlink(missing_ok=True)
    SERVER.symlink_to("wineserver64")
    # Installing the package would mark this DLL as one of wine's own, after its DOS header.
    zlib = bytearray((ROOT / "usr/x86_64-w64-mingw32/lib/zlib1.dll").read_bytes())
    zlib[64:96] = b"Wine builtin DLL".ljust(32, b"\0")
    (root / "usr/lib/x86_64-linux-gnu/wine/x86_64-windows/zlib1.dll").write_bytes(zlib)


def path(file: Path) -> str:
    """What Windows programs call a file of this machine."""
    return "Z:" + str(file).replace("/", "\\")


def environment(variables: Mapping[str, str]) -> dict[str, str]:
    """The variables for wine. Those that steer this machine's Python must not reach another."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    return {**kept, **SETTINGS, **variables}


def control(*command: str | Path) -> int:
    """Runs a command whose children outlive it, and so must not be given a pipe."""
    null = subprocess.DEVNULL
    words = [*WITHOUT_NETWORK, *command]
    return subprocess.call(words, env=environment({}), stdin=null, stdout=null, stderr=null)


@contextlib.contextmanager
def session() -> Iterator[None]:
    """Keeps wine's server and services running for the block, and then ends all its programs."""
    cached(ROOT.name, pins.describe(PACKAGES), unpack)
    run([*WITHOUT_NETWORK, "true"])
    Path(SETTINGS["WINEPREFIX"]).mkdir(exist_ok=True)
    with (ROOT / "lock").open("w") as lock:
        # A second run waits here, because the end of this one would end its programs too.
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            control(SERVER, "--persistent")
            if control(LOADER, "cmd", "/c", "exit") != 0:
                raise ToolchainError(f"wine does not start; remove {ROOT} and try again")
            yield
        finally:
            control(SERVER, "--kill")
            control(SERVER, "--wait")


def execute(program: Path, arguments: Sequence[str], variables: Mapping[str, str]) -> str:
    """Runs a program inside a `session`, and returns what it printed. It must succeed."""
    command: list[str | Path] = [*WITHOUT_NETWORK, LOADER, program, *arguments]
    return run(command, environment=environment(variables), seconds=WATCHDOG_SECONDS)

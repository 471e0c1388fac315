"""Provides free-threaded and musl interpreters, and prints their paths, one a line.

It needs Debian 12 on x86-64, and installs nothing: they are kept in ~/.cache/slotshim-cross.
"""

from __future__ import annotations

import argparse
import contextlib
import platform
import sys
from functools import partial
from pathlib import Path
from typing import Callable

from ci.platforms import debian, from_source, launchers
from python.toolchain import ToolchainError

PROVIDERS: dict[str, Callable[[], Path]] = {
    "3.13t": partial(from_source.provide, "3.13t", from_source.ORDINARY),
    "3.13t-tsan": partial(from_source.provide, "3.13t-tsan", from_source.SANITIZED),
    **{
        series + "-musl" * (libc == "musl"): partial(launchers.provide, libc, series)
        for libc, series in launchers.WHEELS
    },
}


def provide(name: str) -> Path:
    """The interpreter for a key of `PROVIDERS`. Progress goes to the standard error."""
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        raise ToolchainError(f"this needs Debian {debian.HOST_SUITE} on x86-64")
    with contextlib.redirect_stdout(sys.stderr):
        return PROVIDERS[name]()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=PROVIDERS)
    for name in parser.parse_args().names:
        print(provide(name), flush=True)


if __name__ == "__main__":
    try:
        main()
    except ToolchainError as error:
        sys.exit(f"error: {error}")

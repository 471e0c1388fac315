"""Provides free-threaded and musl interpreters, and prints their paths, one a line.

It needs Linux on x86-64, and installs nothing: they are kept in ~/.cache/slotshim-cross.
"""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import Callable

from ci.platforms import conda, launchers, sanitized
from python.toolchain import ToolchainError

PROVIDERS: dict[str, Callable[[], Path]] = {
    **{series: partial(conda.for_linux, series) for series in conda.BUILDS["linux-64"]},
    "3.13t-tsan": sanitized.provide,
    **{
        series + "-musl" * (libc == "musl"): partial(launchers.provide, libc, series)
        for libc, series in launchers.WHEELS
    },
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=PROVIDERS)
    for name in parser.parse_args().names:
        print(PROVIDERS[name](), flush=True)


if __name__ == "__main__":
    try:
        main()
    except ToolchainError as error:
        sys.exit(f"error: {error}")

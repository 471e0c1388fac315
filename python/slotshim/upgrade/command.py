"""The command line."""

from __future__ import annotations

import argparse
import gc
import sys
from pathlib import Path

from slotshim.upgrade import session

DESCRIPTION = """Rewrites a C extension's source to use slotshim, and prints a unified diff. With
--abi3 or --abi3t, it prepares the source for one binary that runs on many CPython versions; pass
all of that binary's sources and headers. With neither, it converts static classes to heap classes
and slot arrays. Code that you must check or change by hand is listed on standard error."""
STATUS = """Exit status: 0 on success; 1 if --check finds something to change; 2 if a file cannot
be read, parsed or written, or if memory runs out."""


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m slotshim upgrade", description=DESCRIPTION, epilog=STATUS
    )
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="PATH", help="a source file, a header or a folder"
    )
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--write", action="store_true", help="change the files in place")
    action.add_argument("--check", action="store_true", help="exit with 1 if a file would change")
    parser.add_argument(
        "--abi3", action="store_true", help="prepare one binary for every CPython with the GIL"
    )
    parser.add_argument(
        "--abi3t", action="store_true", help="like --abi3, but for free-threaded CPython too"
    )
    return parser


def main(arguments: list[str]) -> int:
    options = make_parser().parse_args(arguments)
    try:
        return session.run(options)
    except MemoryError:
        problem = "out of memory; allow 500 MB, or pass fewer files at once"
    except OSError as error:
        problem = str(error)
    gc.collect()
    print(f"error: {problem}", file=sys.stderr)
    return 2

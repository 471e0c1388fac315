"""The command line."""

from __future__ import annotations

import argparse
import gc
import sys
from pathlib import Path

from slotshim.upgrade import session

DESCRIPTION = """Rewrites a C extension to use heap classes and slot arrays, through slotshim.
It prints a unified diff. What needs judgement is left as it is, and listed on standard error."""
STATUS = """The exit status is 0; or 1 if --check finds something to change; or 2 if a file
cannot be read, parsed or written, or if memory runs out."""


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m slotshim upgrade", description=DESCRIPTION, epilog=STATUS
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="C source, up to 2 MiB")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--write", action="store_true", help="change the files")
    action.add_argument("--check", action="store_true", help="fail if a file would change")
    parser.add_argument("--abi3", action="store_true", help="also rewrite for the limited API")
    parser.add_argument(
        "--abi3t", action="store_true", help="--abi3, and also for free-threaded builds"
    )
    return parser


def main(arguments: list[str]) -> int:
    options = make_parser().parse_args(arguments)
    try:
        return session.run(options)
    except MemoryError:
        problem = "out of memory; allow 500 MB, or give fewer files at once"
    except OSError as error:
        problem = str(error)
    gc.collect()
    print(f"error: {problem}", file=sys.stderr)
    return 2

"""The command line."""

from __future__ import annotations

import argparse
import glob
import sys
from importlib import util
from pathlib import Path

DESCRIPTION = """Turns a wheel that was built with -DSLOTSHIM_TARGET_ABI3T=<minimum version> into
one that installs on that CPython and every later one, with or without the GIL. Prints the path of
each new wheel."""
STATUS = """Exit status: 0 on success; 2 if a file cannot be written, or if a wheel is refused, in
which case no wheel is written."""
EXTRA = ("packaging", "wheel")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m slotshim retag", description=DESCRIPTION, epilog=STATUS
    )
    parser.add_argument("wheels", nargs="+", metavar="WHEEL", help="a wheel, or a pattern with *")
    parser.add_argument(
        "-w", "--wheel-dir", required=True, type=Path, metavar="DIR", help="the folder to write to"
    )
    return parser


def expand(word: str) -> list[Path]:
    """The files that an argument names. The shells of Windows leave patterns to the program."""
    matches = [] if Path(word).exists() else sorted(glob.glob(word))
    return [Path(name) for name in matches or [word]]


def run(options: argparse.Namespace) -> list[str]:
    """Does the work, and returns what went wrong."""
    lacking = " and ".join(name for name in EXTRA if not util.find_spec(name))
    if lacking:
        return [f"retag needs {lacking}; install 'slotshim[retag]'"]
    if options.wheel_dir.is_file() or options.wheel_dir.suffix == ".whl":
        return [f"{options.wheel_dir} names a file; give -w a folder"]
    from slotshim.retag import session

    try:
        paths = [path for word in options.wheels for path in expand(word)]
        return session.run(paths, options.wheel_dir)
    except MemoryError:
        return ["out of memory; allow twice the unpacked size, or pass fewer wheels at once"]
    except OSError as error:
        return [str(error)]


def main(arguments: list[str]) -> int:
    problems = run(make_parser().parse_args(arguments))
    for problem in problems:
        print(f"error: {problem}", file=sys.stderr)
    return 2 if problems else 0

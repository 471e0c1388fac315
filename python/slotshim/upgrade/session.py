"""Upgrades the files of one command line. One that cannot be read or parsed stops no other."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from slotshim.upgrade import diff, files
from slotshim.upgrade.analysis.units import Result
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.steps import full_api
from slotshim.upgrade.steps.one_binary import project as one_binary

# This header works beside ours as it is, and its users replace it whole.
VENDORED = "pythoncapi_compat.h"


def report(text: str) -> None:
    print(text, file=sys.stderr)


def report_error(path: Path, error: FileError) -> None:
    report(f"{path}{f':{error.line}' if error.line else ''}: error: {error}")


def show(
    path: Path, document: files.Document, result: Result, options: argparse.Namespace
) -> bytes | None:
    """Prints the file's diff and notes. Returns its new content, if it has any."""
    is_changed = result.text != document.text
    if is_changed and not options.write:
        name = os.fsencode(path.as_posix()).decode(*files.UTF_8)
        old, new = (document.for_diff(text) for text in (document.text, result.text))
        sys.stdout.buffer.write(diff.unified(name, old, new, result.origins).encode(*files.UTF_8))
        sys.stdout.flush()
    for line, note in result.notes:
        report(f"{path}:{(line if options.write else result.origins[line]) + 1}: {note}")
    return document.encode(result.text) if is_changed else None


def run(options: argparse.Namespace) -> int:
    """Returns the exit status."""
    named = [path for argument in options.files for path in files.expand(argument)]
    paths = list({os.path.realpath(path): path for path in named}.values())
    documents, contents, failed = {}, {}, False
    for path in paths:
        try:
            if path.name != VENDORED:
                documents[path] = files.read(path)
        except FileError as error:
            report_error(path, error)
            failed = True
    texts = {path: document.text for path, document in documents.items()}
    if options.abi3 or options.abi3t:
        outcomes = one_binary.upgrade(texts, options.abi3t)
    else:
        outcomes = full_api.upgrade(texts)
    for path, outcome in outcomes:
        if isinstance(outcome, FileError):
            report_error(path, outcome)
            failed = True
        elif content := show(path, documents[path], outcome, options):
            contents[path] = content
    try:
        for path in files.write_all(contents if options.write else {}):
            report(f"rewrote {path}")
    except FileError as error:
        report(f"{error}\nno other file was written")
        failed = True
    return 2 if failed else int(options.check and bool(contents))

"""Upgrades the files of one command line. None is written unless all could be upgraded."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from slotshim.upgrade import diff, files, pipeline
from slotshim.upgrade.context import Context
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.neighbours import Neighbours, Project

CPP = (".cc", ".cpp", ".cxx", ".hh", ".hpp", ".C")
# This header works beside ours as it is, and its users replace it whole.
VENDORED = "pythoncapi_compat.h"


def report(text: str) -> None:
    print(text, file=sys.stderr)


def upgrade_file(path: Path, project: Project, options: argparse.Namespace) -> bytes | None:
    """Prints the file's diff and notes. Returns its new content, if it has any."""
    if path.suffix in CPP:
        raise FileError("it is C++, and this command reads only C; port it by hand")
    if path.name == VENDORED:
        return None
    document = files.read(path)
    context = Context(Neighbours(project, path), options.abi3 or options.abi3t, options.abi3t)
    result = pipeline.upgrade(document.text, context)
    is_changed = result.text != document.text
    if is_changed and not options.write:
        name = os.fsencode(path.as_posix()).decode("latin-1")
        old, new = (document.for_diff(text) for text in (document.text, result.text))
        sys.stdout.buffer.write(diff.unified(name, old, new, result.origins).encode("latin-1"))
        sys.stdout.flush()
    for line, note in result.notes:
        report(f"{path}:{(line if options.write else result.origins[line]) + 1}: {note}")
    return document.encode(result.text) if is_changed else None


def run(options: argparse.Namespace) -> int:
    """Returns the exit status."""
    paths = list({path.resolve(): path for path in options.files}.values())
    project, contents, failed = Project(paths), {}, False
    for path in paths:
        try:
            content = upgrade_file(path, project, options)
            contents.update({path: content} if content else {})
        except (FileError, OSError) as error:
            line = f":{error.line}" if isinstance(error, FileError) and error.line else ""
            report(f"{path}{line}: error: {error}")
            failed = True
    if failed:
        if options.write:
            report("no file was written")
        return 2
    if options.write:
        try:
            files.write_all(contents)
        except OSError as error:
            report(f"error: cannot write the files: {error}")
            return 2
        for path in contents:
            report(f"rewrote {path}")
    return 1 if options.check and contents else 0

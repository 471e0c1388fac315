"""Upgrades the files of one command line. None is written unless all could be upgraded."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path
from typing import Iterator

from slotshim.upgrade import diff, files, pipeline
from slotshim.upgrade.analysis.neighbours import Neighbours, Project
from slotshim.upgrade.context import Context
from slotshim.upgrade.errors import FileError
from slotshim.upgrade.steps import modules
from slotshim.upgrade.steps.heap_classes import convert
from slotshim.upgrade.steps.one_binary import project as one_binary
from slotshim.upgrade.steps.spellings import full_api

CPP = (".cc", ".cpp", ".cxx", ".hh", ".hpp", ".C")
# This header works beside ours as it is, and its users replace it whole.
VENDORED = "pythoncapi_compat.h"


def report(text: str) -> None:
    print(text, file=sys.stderr)


def for_full_api(
    texts: dict[Path, str], project: Project
) -> Iterator[tuple[Path, pipeline.Result | FileError]]:
    steps = [convert.run, modules.run]
    for path, start in full_api.upgrade(texts).items():
        try:
            if isinstance(start, FileError):
                raise start
            if path.suffix in CPP:
                raise FileError("it is C++, which only --abi3 and --abi3t read")
            yield path, pipeline.upgrade(start, steps, Context(Neighbours(project, path)))
        except FileError as error:
            yield path, error


def show(
    path: Path, document: files.Document, result: pipeline.Result, options: argparse.Namespace
) -> bytes | None:
    """Prints the file's diff and notes. Returns its new content, if it has any."""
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
    documents = {}
    for path in paths:
        try:
            if path.name != VENDORED:
                documents[path] = files.read(path)
        except FileError as error:
            report(f"{path}: error: {error}")
            failed = True
    texts = {path: document.text for path, document in documents.items()}
    if options.abi3 or options.abi3t:
        outcomes = one_binary.upgrade(texts, options.abi3t)
    else:
        outcomes = for_full_api(texts, project)
    for path, outcome in outcomes:
        if isinstance(outcome, FileError):
            report(f"{path}{f':{outcome.line}' if outcome.line else ''}: error: {outcome}")
            failed = True
        elif content := show(path, documents[path], outcome, options):
            contents[path] = content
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

"""Runs the upgrade command as a project's author would."""

import sys

from python.toolchain import ROOT
from tests.support.shared import run


def upgrade(source, files, *options):
    """Changes the files, and returns the command's notes. A second run must change nothing."""
    command = [sys.executable, "-m", "slotshim", "upgrade", *options, *files]
    notes = run(*command, "--write", cwd=source, with_stderr=True, PYTHONPATH=ROOT / "python")
    run(*command, "--check", cwd=source, PYTHONPATH=ROOT / "python")
    return notes.splitlines()

"""Runs the command on a subject's source, as its author would."""

from __future__ import annotations

import difflib
import os
import subprocess
import sys
from pathlib import Path

from ci.dropin import building
from ci.report import Failure
from python.toolchain import ROOT
from ci.upgrade.subjects import Edit, Subject


def run_command(source: Path, *arguments: str) -> list[str]:
    """Returns what the command listed for a person."""
    done = subprocess.run(
        [sys.executable, "-m", "slotshim", "upgrade", *arguments],
        cwd=source,
        env={**os.environ, "PYTHONPATH": str(ROOT / "python")},
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if done.returncode != 0:
        raise Failure(f"upgrade {' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
    return done.stderr.splitlines()


def upgrade(subject: Subject, archive: Path, source: Path, *options: str) -> str:
    building.unpack(archive, source)
    for name, text in subject.missing.items():
        (source / name).write_text(text)
    run_command(source, "--write", *options, *subject.files)
    notes = run_command(source, "--check", *options, *subject.files)
    supplied = [f"supplied {name}, which the archive lacks" for name in subject.missing]
    summary = f"a second run changes nothing; {len(notes)} listed"
    return "\n        ".join([summary, *notes, *supplied])


def edit(file: Path, edits: tuple[Edit, ...]) -> int:
    """Applies a person's replacements, and returns how many lines they wrote or changed."""
    before = after = file.read_text("utf-8")
    for change in edits:
        if after.count(change.old) != change.count:
            raise Failure(f"{change.old} occurs {after.count(change.old)} times in {file.name}")
        after = after.replace(change.old, change.new)
    file.write_text(after, "utf-8")
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), n=0)
    return sum(line.startswith("+") for line in list(lines)[2:])

"""The folder that keeps interpreters and toolchains from run to run."""

from __future__ import annotations

import fcntl
import os
import platform
import shlex
import shutil
import sys
from pathlib import Path
from typing import Callable, Sequence

from python.toolchain import ToolchainError

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "slotshim-cross"


def cached(name: str, contents: str, fill: Callable[[Path], object]) -> Path:
    """A folder of the cache, which is filled anew unless it was completed with these contents."""
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        raise ToolchainError("this needs Linux on x86-64")
    root, stamp = CACHE / name, CACHE / name / ".complete"
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (stamp.is_file() and stamp.read_text() == contents):
            print(f"Fetching {contents} into {root}", file=sys.stderr, flush=True)
            shutil.rmtree(root, ignore_errors=True)
            root.mkdir()
            fill(root)
            stamp.write_text(contents)
    return root


def script(path: Path, words: Sequence[str]) -> Path:
    """Makes a command into a single program, as cargo needs for a linker. "$0" is its own path."""
    path.parent.mkdir(exist_ok=True)
    # Another process may be running the old one.
    new = path.with_name(f"{path.name}.{os.getpid()}")
    new.write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n'.replace("'$0'", '"$0"'))
    new.chmod(0o755)
    return new.replace(path)

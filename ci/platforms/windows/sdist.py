"""Downloads a source archive with pip, without running any of it.

pip runs an archive's setup.py to learn its metadata, even when it only downloads. So this file, as
a script, is a pip that cannot start programs. It keeps the archive, and fails at that step.
"""

from __future__ import annotations

import os
import runpy
import subprocess
import sys
from pathlib import Path

from ci.platforms import pins
from python.toolchain import ROOT, ToolchainError

STARTING_A_PROGRAM = {"subprocess.Popen", "os.exec", "os.fork", "os.posix_spawn", "os.system"}


def download(requirement: str, sha256: str, folder: Path) -> Path:
    """Downloads the archive into a folder that has no other."""
    pin = folder / "requirements.txt"
    pin.write_text(f"{requirement} --hash=sha256:{sha256}\n")
    options = ["--no-deps", "--disable-pip-version-check", f"--dest={folder}"]
    command = [sys.executable, "-m", __name__, "download", *options, f"--requirement={pin}"]
    environment = {**os.environ, "TMPDIR": str(folder)}
    done = subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, text=True, check=False
    )
    if not any(folder.glob("*.tar.gz")):
        raise ToolchainError(f"pip did not download {requirement}:\n{done.stdout}{done.stderr}")
    return pins.verified(folder, "*.tar.gz", sha256)


def refuse_programs(event: str, _arguments: object) -> None:
    if event in STARTING_A_PROGRAM:
        # pip is about to fail, and to remove its own folders.
        folder = Path(os.environ["TMPDIR"])
        for archive in folder.glob("*/*.tar.gz"):
            archive.rename(folder / archive.name)
        raise PermissionError("this pip may only download")


if __name__ == "__main__":
    sys.addaudithook(refuse_programs)
    runpy.run_module("pip", run_name="__main__")

"""Fetches the source of a published extension, as tests/downstream/projects.toml pins it."""

from __future__ import annotations

import importlib
import sys
import tarfile
from pathlib import Path

from python import toolchain

TABLE = toolchain.ROOT / "tests" / "downstream" / "projects.toml"


def sources(name: str, folder: Path) -> list[Path]:
    """The project's C file as it is published, and after `upgrade --abi3t`."""
    if sys.version_info < (3, 11):
        raise toolchain.ToolchainError("reading its pin needs Python 3.11")
    table = importlib.import_module("tomllib").loads(TABLE.read_text("utf-8"))
    ((pin, entry),) = [item for item in table.items() if item[0].startswith(f"{name}==")]
    (folder / "pin.txt").write_text(f"{pin} --hash=sha256:{entry['sha256']}\n")
    options = ["--no-deps", f"--no-binary={name}", "--require-hashes", "-r", "pin.txt"]
    toolchain.run([sys.executable, "-m", "pip", "download", *options], cwd=folder)
    (download,) = folder.glob(f"{name}-*.tar.gz")
    with tarfile.open(download) as archive:
        (pattern,) = entry["one_binary"]["files"]
        (file,) = [Path(it) for it in archive.getnames() if Path(it).match(pattern)]
        member = archive.extractfile(file.as_posix())
        text = member.read() if member else b""
    paths = [folder / kind / file.name for kind in ("published", "ported")]
    for path in paths:
        path.parent.mkdir()
        path.write_bytes(text)
    command = [sys.executable, "-m", "slotshim", "upgrade", "--abi3t", "--write", str(paths[1])]
    toolchain.run(command, cwd=toolchain.ROOT / "python")
    return paths

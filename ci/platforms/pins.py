"""Downloads packages, and refuses any whose contents are not the expected ones."""

from __future__ import annotations

import hashlib
import sys
from pathlib import Path

from ci.platforms import debian
from python.toolchain import ToolchainError, run


def verified(folder: Path, pattern: str, sha256: str) -> Path:
    """The one file of the folder that matches the pattern, if it has that hash."""
    (path,) = folder.glob(pattern)
    found = hashlib.sha256(path.read_bytes()).hexdigest()
    if found != sha256:
        raise ToolchainError(
            f"{path.name} has the SHA-256 {found}, not {sha256}; "
            "if the package has been updated, check the new one and change the pin"
        )
    return path


def wheel(requirement: str, series: str, platform: str, sha256: str, folder: Path) -> Path:
    """Downloads the wheel for a CPython such as "3.14t" into a folder that has no other."""
    tags = [f"--python-version={series.rstrip('t')}", f"--abi=cp{series.replace('.', '')}"]
    options = ["--no-deps", "--only-binary=:all:", f"--platform={platform}", f"--dest={folder}"]
    run([sys.executable, "-m", "pip", "download", *tags, *options, requirement])
    return verified(folder, "*.whl", sha256)


def describe(hashes: dict[str, str]) -> str:
    return " ".join(f"{name} ({sha256[:12]})" for name, sha256 in hashes.items())


def unpack_packages(suite: str, hashes: dict[str, str], root: Path) -> None:
    """Unpacks Debian's packages for x86-64, without those that they depend on."""
    with debian.private_apt("deb", suite, "amd64") as (apt, work):
        run([*apt, "download", *hashes], cwd=work)
        for name, sha256 in hashes.items():
            run(["dpkg-deb", "--extract", verified(work, f"{name}_*.deb", sha256), root])
    debian.keep_links_inside(root)


def unpack_source(suite: str, package: str, sha256: str, root: Path) -> None:
    """Unpacks the upstream source of Debian's package, without Debian's patches."""
    with debian.private_apt("deb-src", suite, "amd64") as (apt, work):
        run([*apt, "source", "--download-only", package], cwd=work)
        archive = verified(work, "*.orig.tar.?z", sha256)
        run(["tar", "--extract", "--strip-components=1", "--file", archive], cwd=root)

"""Unpacks Debian's packages into private folders, and leaves the system's own packages alone."""

from __future__ import annotations

import atexit
import contextlib
import functools
import os
import shutil
import tempfile
from pathlib import Path
from typing import Iterator

from ci.platforms.cache import cached
from python.toolchain import ToolchainError, run

HOST_SUITE = "bookworm"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def mirror() -> str:
    """Where the system's apt gets the host's suite."""
    fields = ["--no-release-info", "--format", "$(REPO_URI)", f"Release: {HOST_SUITE}"]
    found = run(["apt-get", "indextargets", *fields]).split() if shutil.which("apt-get") else []
    if not found:
        raise ToolchainError(f"this needs Debian {HOST_SUITE}, with apt set up for that suite")
    return found[0]


@functools.lru_cache(None)
def indexed_apt(kind: str, suite: str, architecture: str) -> list[str]:
    """An apt-get command that believes nothing is installed. Reading the index takes seconds, so
    the whole process shares it."""
    state = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, state)
    (state / "lists/partial").mkdir(parents=True)
    (state / "status").touch()
    (state / "sources.list").write_text(f"{kind} [signed-by={KEYRING}] {mirror()} {suite} main\n")
    settings = {
        "Acquire::Languages": "none",
        "APT::Architecture": architecture,
        "APT::Architectures": architecture,
        "APT::Install-Recommends": "false",
        "APT::Sandbox::User": "root",  # or root's downloads cannot enter the folder
        "Dir::Cache": state,
        "Dir::Cache::pkgcache": "packages.bin",  # which Debian's container images turn off
        "Dir::Etc::sourcelist": state / "sources.list",
        "Dir::Etc::sourceparts": "-",
        "Dir::State::lists": state / "lists",
        "Dir::State::status": state / "status",
    }
    apt = ["apt-get", "-qq", *(f"-o{key}={value}" for key, value in settings.items())]
    run([*apt, "update", "--error-on=any"])
    return apt


@contextlib.contextmanager
def private_apt(kind: str, suite: str, architecture: str) -> Iterator[tuple[list[str], Path]]:
    """An apt-get command that believes nothing is installed, and the folder that it works in."""
    with tempfile.TemporaryDirectory() as temporary:
        archives = Path(temporary, "archives")
        (archives / "partial").mkdir(parents=True)
        apt = indexed_apt(kind, suite, architecture)
        yield [*apt, f"-oDir::Cache::archives={archives}"], Path(temporary)


def unpack(name: str, suite: str, architecture: str, packages: list[str], alone: bool) -> Path:
    """A folder that holds the packages and, unless `alone`, all that they depend on."""

    def fill(root: Path) -> None:
        with private_apt("deb", suite, architecture) as (apt, work):
            action = ["download"] if alone else ["install", "--yes", "--download-only"]
            run([*apt, *action, *packages], cwd=work / "archives")
            for package in sorted(work.glob("archives/*.deb")):
                run(["dpkg-deb", "--extract", package, root])
        keep_links_inside(root)

    return cached(name, f"{' '.join(packages)} ({suite}, {architecture})", fill)


def keep_links_inside(root: Path) -> None:
    """Makes absolute symbolic links point into `root` and not at the system's files."""
    for link in [path for path in root.rglob("*") if path.is_symlink()]:
        target = os.readlink(link)
        if os.path.isabs(target):
            link.unlink()
            link.symlink_to(os.path.relpath(f"{root}{target}", link.parent))

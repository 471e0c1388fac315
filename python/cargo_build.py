"""Runs cargo for the platform that a wheel is being built for."""

from __future__ import annotations

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

WINDOWS_CPUS = {"win32": "i686", "win-amd64": "x86_64", "win-arm64": "aarch64"}
# Apple's name for the CPU: Rust's name, and the oldest macOS that Rust supports on it.
MAC_CPUS = {"arm64": ("aarch64", (11, 0)), "x86_64": ("x86_64", (10, 12))}


@dataclass(frozen=True)
class Target:
    triple: str | None  # None leaves the choice to cargo
    wheel_platform: str
    mac_architecture: str | None = None
    mac_version: str | None = None  # the oldest macOS that the wheel's tag allows


def mac_target() -> Target:
    wanted = re.findall(r"-arch\s+(\S+)", os.environ.get("ARCHFLAGS", "")) or [platform.machine()]
    if len(wanted) != 1 or wanted[0] not in MAC_CPUS:
        raise SystemExit('error: set ARCHFLAGS to either "-arch arm64" or "-arch x86_64"')
    cpu, oldest = MAC_CPUS[wanted[0]]
    deployment = (os.environ.get("MACOSX_DEPLOYMENT_TARGET") or "0") + ".0"
    major, minor = max(oldest, tuple(map(int, deployment.split(".")[:2])))
    # From macOS 11, installers know only tags whose minor version is 0.
    minor = minor if major < 11 else 0
    tag = f"macosx_{major}_{minor}_{wanted[0]}"
    return Target(f"{cpu}-apple-darwin", tag, wanted[0], f"{major}.{minor}")


def current_target() -> Target:
    """Follows the interpreter, which on macOS and Windows often differs from Rust's host."""
    if sys.platform == "darwin":
        return mac_target()
    name = sysconfig.get_platform()
    triple = f"{WINDOWS_CPUS[name]}-pc-windows-msvc" if name in WINDOWS_CPUS else None
    if sys.maxsize < 2**32:
        # On Linux the name is the kernel's, which may be 64-bit under a 32-bit system.
        name = {"linux-x86_64": "linux-i686", "linux-aarch64": "linux-armv7l"}.get(name, name)
    return Target(triple, re.sub(r"[-. ]", "_", name))


def build(root: Path, target: Target, archive_only: bool = False) -> list[Path]:
    """Builds the crate in `root`, and returns the files that cargo made of it."""
    cargo = shutil.which(os.environ.get("CARGO") or "cargo")
    if not cargo:
        raise SystemExit(
            "error: building slotshim from source needs cargo, which is not on PATH.\n"
            "Install Rust, or install a slotshim wheel, which needs no Rust."
        )
    command = [cargo, "rustc", "--release", "--locked", "--package=slotshim-capi", "--lib"]
    command += ["--no-default-features", "--crate-type=staticlib"] if archive_only else []
    command += ["--message-format=json-render-diagnostics"]
    command += [f"--target={target.triple}"] if target.triple else []
    # One binary serves every CPython, so pyo3-ffi must not configure itself from any.
    environment = {**os.environ, "PYO3_NO_PYTHON": "1"}
    if archive_only:
        # On Windows the archive must leave CPython's functions to the extension's import library.
        environment["PYO3_USE_RAW_DYLIB"] = "0"
    if target.mac_version:
        environment["MACOSX_DEPLOYMENT_TARGET"] = target.mac_version
    # Either variable would replace the flags of .cargo/config.toml, so they are added to those.
    plain = environment.pop("RUSTFLAGS", "")
    encoded = environment.pop("CARGO_ENCODED_RUSTFLAGS", "")
    flags = encoded.split("\x1f") if encoded else plain.split()
    if "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
        # Rust links musl statically by default, and then makes no shared library.
        flags.append("-Ctarget-feature=-crt-static")
    command.append(
        f'--config=target."cfg(all())".rustflags={json.dumps(flags, ensure_ascii=False)}'
    )
    # cargo looks for .cargo/config.toml from its working directory.
    done = subprocess.run(command, cwd=root, env=environment, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        raise SystemExit("error: cargo could not build slotshim; its messages are above")
    return [
        Path(name)
        for message in map(json.loads, done.stdout.splitlines())
        if message["reason"] == "compiler-artifact" and message["target"]["name"] == "slotshim"
        for name in message["filenames"]
    ]

"""Builds the library for another target, with Debian's Rust and its standard library's source."""

from __future__ import annotations

import json
import os
from pathlib import Path

from ci.platforms.cache import CACHE
from ci.platforms.debian import HOST_SUITE, unpack
from python.toolchain import run


def unpack_rust() -> Path:
    """A folder with Debian's Rust, which can build `core` for any target."""
    packages = ["rustc-web", "cargo-web", "rust-web-src"]
    return unpack("rust", HOST_SUITE, "amd64", packages, alone=False)


def in_tools(tools: Path, program: str) -> list[str]:
    """The command that runs a program of the unpacked packages. The system's libraries go first."""
    own = ["usr/lib", "usr/lib/x86_64-linux-gnu", "lib/x86_64-linux-gnu"]
    folders = ["/lib/x86_64-linux-gnu", *(str(tools / folder) for folder in own)]
    return ["env", f"LD_LIBRARY_PATH={':'.join(folders)}", str(tools / "usr/bin" / program)]


def cargo(tools: Path, action: str, target: str, folder: Path, *variables: str) -> list[str]:
    """The command that builds or checks the C libraries, and `core` with them."""
    return [
        *("env", "RUSTC_BOOTSTRAP=1", f"RUSTC={tools / 'usr/bin/rustc'}", "PYO3_NO_PYTHON=1"),
        *variables,
        *in_tools(tools, "cargo"),
        *(action, "--release", "--locked", "--package=slotshim-capi"),
        *("-Zbuild-std=core,alloc", f"--target={target}", f"--target-dir={folder}"),
    ]


def linker_option(target: str, linker: Path) -> str:
    return f"--config=target.{target}.linker={json.dumps(str(linker))}"


def build_dll(tools: Path, target: str, linker: Path) -> Path:
    """slotshim.dll as the Python package has it, which imports from python3.dll."""
    # pyo3-ffi is configured differently for the archive, so sharing a folder would rebuild both.
    folder = CACHE / "target-dll"
    # For MinGW, rustc looks on PATH for the program that makes import libraries.
    command = cargo(tools, "rustc", target, folder, f"PATH={linker.parent}:{os.environ['PATH']}")
    run([*command, linker_option(target, linker), "--crate-type=cdylib"])
    return folder / target / "release/slotshim.dll"


class Build:
    """The static library for one target, and the shared one too if there is a linker."""

    def __init__(self, tools: Path, target: str, linker: Path | None) -> None:
        self.tools = tools
        self.target = target
        self.folder = CACHE / "target" / target / "release"
        # On Windows, the variable leaves CPython's symbols to the extension's own import library.
        command = cargo(tools, "rustc", target, CACHE / "target", "PYO3_USE_RAW_DYLIB=0")
        command.append("--message-format=json-render-diagnostics")
        if linker:
            command.append(linker_option(target, linker))
            run([*command, "--crate-type=cdylib"])
        # Like the packaged archive, this one lacks the plain CPython names.
        output = run([*command, "--crate-type=staticlib", "--no-default-features"])
        messages = [json.loads(line) for line in output.splitlines()]
        self.crates = {
            message["target"]["name"]: Path(message["filenames"][0])
            for message in messages
            if message["reason"] == "compiler-artifact"
            and self.folder in Path(message["filenames"][0]).parents
        }

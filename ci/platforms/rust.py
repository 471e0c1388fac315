"""Builds the library for another target, with Debian's Rust and its standard library's source."""

from __future__ import annotations

import json
from pathlib import Path

from ci.platforms.debian import CACHE
from ci.toolchain import ROOT, run


def in_tools(tools: Path, program: str) -> list[str]:
    """The command that runs a program of the unpacked packages. The system's libraries go first."""
    own = ["usr/lib", "usr/lib/x86_64-linux-gnu", "lib/x86_64-linux-gnu"]
    folders = ["/lib/x86_64-linux-gnu", *(str(tools / folder) for folder in own)]
    return ["env", f"LD_LIBRARY_PATH={':'.join(folders)}", str(tools / "usr/bin" / program)]


class Build:
    """The static library for one target, and the shared one too if there is a linker."""

    def __init__(self, tools: Path, target: str, linker: Path | None) -> None:
        self.tools = tools
        self.target = target
        self.folder = CACHE / "target" / target / "release"
        command = [
            *("env", "RUSTC_BOOTSTRAP=1", f"RUSTC={tools / 'usr/bin/rustc'}"),
            # On Windows, leaves CPython's symbols to the extension's own import library.
            "PYO3_USE_RAW_DYLIB=0",
            "PYO3_NO_PYTHON=1",
            *in_tools(tools, "cargo"),
            *("rustc", "--release", "--locked", "--package=slotshim-capi"),
            *("-Zbuild-std=core,alloc", f"--target={target}"),
            f"--target-dir={CACHE / 'target'}",
            "--message-format=json-render-diagnostics",
        ]
        if linker:
            command.append(f"--config=target.{target}.linker={json.dumps(str(linker))}")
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

    def check_alignment(self, expected: int, work: Path) -> None:
        """Has the compiler evaluate `layout::ALIGN` for the target."""
        source = work / "alignment.rs"
        source.write_text(
            f"#![no_std]\n#[path = {json.dumps(str(ROOT / 'src/layout/mod.rs'))}]\n"
            f"pub mod layout;\nconst _: [(); {expected}] = [(); layout::ALIGN];\n"
        )
        crates = [f"--extern={n}={self.crates[n]}" for n in ("core", "compiler_builtins", "libc")]
        options = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "-Cpanic=abort"]
        target = [f"--target={self.target}", f"-Ldependency={self.folder / 'deps'}"]
        run([*in_tools(self.tools, "rustc"), source, *options, *target, *crates], cwd=work)

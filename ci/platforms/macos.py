"""Links for macOS on Linux, with Apple's linker and Rust from conda-forge. Nothing can be run.

Apple's SDK is not at hand. musl's headers stand in for those of its C library, and a stub that
defines almost nothing for libSystem, so the linker leaves the C library's symbols to the loader.
"""

from __future__ import annotations

import os
from pathlib import Path

from ci.platforms import conda, musl
from ci.platforms.cache import CACHE, script

PACKAGES = [
    "cctools_osx-arm64=1030.6.3=llvm21_1_hac24e91_4",
    "ld64_osx-arm64=956.6=llvm21_1_h2b285f7_4",
    "rust=1.94.0=h53717f1_1",
    "rust-std-aarch64-apple-darwin=1.94.0=hf6ec828_0",
]
STUB = """--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: /usr/lib/libSystem.B.dylib
exports:
  - targets: [ arm64-macos ]
    symbols: [ dyld_stub_binder ]
...
"""


class Toolchain:
    """For arm64."""

    def __init__(self) -> None:
        self.bin = conda.environment("macos-tools", "linux-64", *PACKAGES) / "bin"
        # What is written here keeps its path from run to run, or cargo would build again.
        self.sdk = CACHE / "macos-sdk"
        libraries = self.sdk / "usr/lib"
        libraries.mkdir(parents=True, exist_ok=True)
        for name in "System", "c", "m", "iconv":
            (libraries / f"lib{name}.tbd").write_text(STUB)
        musl.compiler()
        # Before 3.13, a Python.h that was configured on Linux includes this, and uses none of it.
        (self.sdk / "usr/include").mkdir(exist_ok=True)
        (self.sdk / "usr/include/crypt.h").touch()
        driver = ["clang", "--target=arm64-apple-darwin", "-isysroot", str(self.sdk)]
        driver += [f"-isystem{musl.ROOT / 'usr/include/x86_64-linux-musl'}", "-Qunused-arguments"]
        driver += [f"--ld-path={self.tool('ld')}", "-mlinker-version=956"]
        self.cc = script(self.sdk / "cc", driver)

    def tool(self, name: str) -> Path:
        """One of Apple's programs, such as `nm`."""
        return self.bin / f"arm64-apple-darwin20.0.0-{name}"

    def variables(self) -> dict[str, str]:
        """The environment in which the package's own build uses these tools."""
        return {
            "PATH": f"{self.bin}:{os.environ['PATH']}",
            "ARCHFLAGS": "-arch arm64",
            "SDKROOT": str(self.sdk),
            "CC": str(self.cc),
            "AR": str(self.tool("ar")),
            "CARGO": str(self.bin / "cargo"),
            "CARGO_TARGET_DIR": str(CACHE / "target-macos"),
            "CARGO_TARGET_AARCH64_APPLE_DARWIN_LINKER": str(self.cc),
        }

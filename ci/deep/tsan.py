"""Runs test_contention under ThreadSanitizer, on a free-threaded 3.13 that is built from source.

The interpreter, the test extensions and the library are instrumented; what Rust ships compiled of
`core` is not. It needs Debian 12 on x86-64, and clang. ci/deep/tsan.supp lists what is excused.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path

from python import toolchain
from ci.platforms import pythons
from python.toolchain import ROOT, ToolchainError

FOLDER = ROOT / "target" / "tsan"
TARGET = "x86_64-unknown-linux-gnu"
TESTS = ROOT / "tests" / "behaviour"
RUST_FLAGS = [
    *("-Zsanitizer=thread", "-Cunsafe-allow-abi-mismatch=sanitizer"),
    # The interpreter holds the sanitizer's runtime.
    "-Zexternal-clangrt",
    *("-Cdebuginfo=line-tables-only", "-Cdwarf-version=4"),
]
# Rust calls these by newer names than clang 14's runtime has. It intercepts the plain ones.
RENAMED = ["memcpy", "memmove", "memset"]


def build_library() -> Path:
    """The folder of an instrumented static library."""
    command = ["env", "RUSTC_BOOTSTRAP=1", "cargo", "rustc"]
    command.append(f'--config=target."cfg(all())".rustflags={json.dumps(RUST_FLAGS)}')
    command += ["--release", "--locked", "--package=slotshim-capi", "--no-default-features"]
    command += ["--crate-type=staticlib", f"--target={TARGET}", f"--target-dir={FOLDER}"]
    toolchain.run(command)
    archive = FOLDER / "libslotshim.a"
    renames = [f"--redefine-sym=__tsan_{name}={name}" for name in RENAMED]
    toolchain.run(["objcopy", *renames, FOLDER / TARGET / "release" / archive.name, archive])
    if "__tsan_read8" not in toolchain.run(["nm", "--undefined-only", archive]):
        raise ToolchainError("the library is not instrumented")
    return FOLDER


def main() -> int:
    python = toolchain.describe(pythons.provide("3.13t-tsan"))
    if isinstance(python, str):
        raise ToolchainError(f"cannot use the sanitized interpreter: {python}")
    library = build_library()
    os.environ["CC"] = "clang -fsanitize=thread -gline-tables-only"
    for name in "contender", "consumer", "probe":
        toolchain.compile_extension(TESTS / "c" / f"{name}.c", FOLDER, python, library)
    environment = {
        "SLOTSHIM_ROUNDS": "20",
        **os.environ,
        "PYTHONPATH": str(FOLDER),
        "PYTHON_GIL": "0",
        # A process with a report ends with status 66, which fails its test.
        "TSAN_OPTIONS": f"suppressions='{Path(__file__).with_suffix('.supp')}' handle_segv=0",
    }
    command = [str(python.path), str(TESTS / "python" / "runner.py"), "test_contention"]
    return subprocess.run([*command, *sys.argv[1:]], env=environment, check=False).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ToolchainError as error:
        sys.exit(f"error: {error}")

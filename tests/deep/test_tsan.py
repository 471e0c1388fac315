"""Runs test_contention under ThreadSanitizer, on a free-threaded 3.13 that is built from source.

The interpreter, the test extensions and the library are instrumented; what Rust ships compiled of
`core` is not. It needs Debian 12 on x86-64, and clang. tsan.supp lists what is excused.
"""

import json
import os
from pathlib import Path

from ci.platforms import sanitized
from python import toolchain
from python.toolchain import ROOT
from tests.platforms import behaviour
from tests.support.shared import describe, run

FOLDER = ROOT / "target" / "tsan"
TARGET = "x86_64-unknown-linux-gnu"
RUST_FLAGS = [
    *("-Zsanitizer=thread", "-Cunsafe-allow-abi-mismatch=sanitizer"),
    # The interpreter holds the sanitizer's runtime.
    "-Zexternal-clangrt",
    *("-Cdebuginfo=line-tables-only", "-Cdwarf-version=4"),
]
# Rust calls these by newer names than clang 14's runtime has. It intercepts the plain ones.
RENAMED = ["memcpy", "memmove", "memset"]


def build_library():
    """The folder of an instrumented static library."""
    command = ["env", "RUSTC_BOOTSTRAP=1", "cargo", "rustc"]
    command.append(f'--config=target."cfg(all())".rustflags={json.dumps(RUST_FLAGS)}')
    command += ["--release", "--locked", "--package=slotshim-capi", "--no-default-features"]
    command += ["--crate-type=staticlib", f"--target={TARGET}", f"--target-dir={FOLDER}"]
    toolchain.run(command)
    archive = FOLDER / "libslotshim.a"
    renames = [f"--redefine-sym=__tsan_{name}={name}" for name in RENAMED]
    toolchain.run(["objcopy", *renames, FOLDER / TARGET / "release" / archive.name, archive])
    assert "__tsan_read8" in run("nm", "--undefined-only", archive), "it is not instrumented"
    return FOLDER


def test_there_is_no_data_race(monkeypatch):
    python, library = describe(sanitized.provide()), build_library()
    monkeypatch.setenv("CC", "clang -fsanitize=thread -gline-tables-only")
    for name in "contender", "consumer", "probe":
        toolchain.compile_extension(behaviour.SOURCES / f"{name}.c", FOLDER, python, library)
    # A process with a report ends with status 66, which fails its test.
    options = f"suppressions='{Path(__file__).with_name('tsan.supp')}' handle_segv=0"
    variables = {"SLOTSHIM_ROUNDS": os.environ.get("SLOTSHIM_ROUNDS", 20), "PYTHON_GIL": 0}
    variables.update(PYTHONPATH=FOLDER, TSAN_OPTIONS=options)
    behaviour.summarize(run(python.path, behaviour.RUNNER, "test_contention", **variables))

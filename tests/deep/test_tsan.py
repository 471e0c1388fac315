"""Runs the tests of threads under ThreadSanitizer, on a free-threaded 3.13 built from source.

The interpreter, the test extensions and the library are instrumented; what Rust ships compiled of
`core` is not. It needs Debian 12 on x86-64, and clang. tsan.supp lists what is excused.
"""

import json
import os
import re
from pathlib import Path

import pytest

from ci.platforms import sanitized
from python import toolchain
from python.toolchain import ROOT
from tests.platforms import behaviour
from tests.support.shared import describe, run

FOLDER = ROOT / "target" / "tsan"
FIELDS = ROOT / "tests" / "fields" / "sources"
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


@pytest.fixture(scope="module")
def instrumented():
    """The interpreter and the library, while the C compiler instruments too."""
    made = describe(sanitized.provide()), build_library()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CC", "clang -fsanitize=thread -gline-tables-only")
        yield made


def run_checked(python, *arguments):
    # A process with a report ends with status 66, which fails its test.
    options = f"suppressions='{Path(__file__).with_name('tsan.supp')}' handle_segv=0"
    variables = {"SLOTSHIM_ROUNDS": os.environ.get("SLOTSHIM_ROUNDS", 20), "PYTHON_GIL": 0}
    return run(python.path, *arguments, PYTHONPATH=FOLDER, TSAN_OPTIONS=options, **variables)


def test_classes_have_no_data_race(instrumented):
    python, library = instrumented
    for name in "contender", "consumer", "probe":
        toolchain.compile_extension(behaviour.SOURCES / f"{name}.c", FOLDER, python, library)
    behaviour.summarize(run_checked(python, behaviour.RUNNER, "test_contention"))


def test_inline_reference_counts_have_no_data_race(instrumented):
    python, library = instrumented
    wrapped = re.findall(r"(?m)^COUNT\((\w+)", (FIELDS / "counters.h").read_text("utf-8"))
    flags = ["-include", "slotshim_full.h", str(FIELDS / "early.c")]
    flags += [f"-Wl,--wrap={name}" for name in wrapped]
    toolchain.compile_extension(FIELDS / "reader.c", FOLDER, python, library, 8, flags, abi3t=True)
    run_checked(python, FIELDS / "use_reader.py")

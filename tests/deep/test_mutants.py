"""Seeds faults into the layout and slot code with cargo-mutants, and fails if the tests miss one.

The Rust tests of the pure modules go first, because they are fastest. Every other mutant is built
into the probe, and tried in the oldest interpreter.
"""

import json
import os
import re
import shutil
import subprocess

from python import toolchain
from python.toolchain import ROOT, ToolchainError
from tests.platforms.behaviour import RUNNER, SOURCES
from tests.support.shared import PYTHONS, run

PURE = ["--file=src/layout/*", "--file=src/slots/{array,table,walk,description}.rs"]
RUST_TESTS = ["--cargo-arg=--lib", "--cargo-arg=--test=slot_reader"]
PYTHON_TESTS = ["slot_arrays", "extras", "managed", "modules", "classes", "layout"]
ARCHIVE = ["--package=slotshim-capi", "--crate-type=staticlib"]
# Unoptimised, so that a mutant builds in a second.
QUICK = {"LTO": "off", "OPT_LEVEL": "0", "PANIC": "unwind", "INCREMENTAL": "true"}

# Mutants that no test can catch here: a pattern for the name, and the reason.
EQUIVALENT = {
    r"walk.rs.* replace \| with \^": "the flags share no bit",
    r"Written::bits|== with != in Walk.*::take": "differs on 32-bit big-endian only",
    r"> with >= in Pointer::(needs_place|moves_to)": "a pointer that exists never has offset 0",
    r"- with / in append_pointers": "either way one or two words round up to two",
    r"table.rs.* replace \+ with \*$": "only makes the arrays longer",
}


def settled_by_rust_tests(output):
    options = ["--gitignore=true", "--timeout=60", f"--output={output}", *PURE, *RUST_TESTS]
    # Neither debug information nor the smallest failing case is of use here, and both take time.
    quick = {"CARGO_PROFILE_DEV_DEBUG": "false", "PROPTEST_MAX_SHRINK_ITERS": "0"}
    command, environment = (
        ["cargo", "mutants", *options],
        {**os.environ, **quick, "RUST_BACKTRACE": "0"},
    )
    status = subprocess.run(command, cwd=ROOT, env=environment).returncode
    # 2 and 3 mean that some mutants were missed, or ran out of time.
    assert status in (0, 2, 3), "cargo mutants failed; install it with cargo install"
    lists = [output / "mutants.out" / f"{kind}.txt" for kind in ("caught", "timeout", "unviable")]
    return {name for path in lists for name in path.read_text().splitlines()}


def verdict(tree, python):
    """Builds the library as it stands in `tree`, and runs the tests until one fails."""
    profile = {f"CARGO_PROFILE_RELEASE_{key}": value for key, value in QUICK.items()}
    try:
        run("cargo", "rustc", "--release", *ARCHIVE, cwd=tree, **profile)
    except ToolchainError:
        return "unviable"
    library = tree / "target/release"
    for name in "probe", "statics", "consumer":
        toolchain.compile_extension(SOURCES / f"{name}.c", tree, python, library, flags=["-O0"])
    command = ["timeout", "--signal=KILL", "30", python.path, RUNNER]
    try:
        for module in PYTHON_TESTS:
            run(*command, f"test_{module}", PYTHONPATH=tree, PYTHONMALLOC="debug")
    except ToolchainError:
        return "caught"
    return "MISSED"


def test_every_mutant_is_caught(tmp_path):
    settled, python = settled_by_rust_tests(tmp_path), toolchain.abi3_host(PYTHONS)
    listed = json.loads(run("cargo", "mutants", "--list", "--json", "--file=src/{layout,slots}/*"))
    for name in "src", "capi", ".cargo":
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in "Cargo.toml", "Cargo.lock", "build.rs":
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    assert verdict(tmp_path, python) == "MISSED", "the tests fail without any mutant"

    results = []
    for mutant in [it for it in listed if it["name"] not in settled]:
        path = tmp_path / mutant["file"]
        original = path.read_text()
        subprocess.run(["patch", "-s", path], input=mutant["diff"], text=True, check=True)
        result = verdict(tmp_path, python)
        path.write_text(original)
        reasons = [why for name, why in EQUIVALENT.items() if re.search(name, mutant["name"])]
        excuse = reasons[0] if reasons and result == "MISSED" else ""
        results.append("equivalent" if excuse else result)
        print(f"{results[-1]:<10} {mutant['name']}  {excuse}", flush=True)
    print(f"{len(settled)} settled by the Rust tests", end="")
    print("".join(f", {results.count(kind)} {kind}" for kind in sorted(set(results))))
    assert "MISSED" not in results

"""Seeds faults into the layout and slot code with cargo-mutants, and fails if the tests miss one.

Run by hand. The Rust tests of the pure modules go first, because they are fastest. Every other
mutant is built into the probe, and tried in the oldest interpreter. With --resume, the first step's
results are taken from mutants.out.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from python import toolchain
from python.toolchain import ROOT, ToolchainError

PURE = ["--file=src/layout/*", "--file=src/slots/{array,table,walk,description}.rs"]
RUST_TESTS = ["--cargo-arg=--lib", "--cargo-arg=--test=slot_reader"]
PYTHON_TESTS = ["slot_arrays", "extras", "managed", "modules", "classes", "layout"]
ARCHIVE = ["--package=slotshim-capi", "--crate-type=staticlib"]
RUNNER = ROOT / "tests/behaviour/python/runner.py"
# Unoptimised, so that a mutant builds in a second.
QUICK = {"LTO": "off", "OPT_LEVEL": "0", "PANIC": "unwind", "INCREMENTAL": "true"}

# Mutants that no test can catch here: a pattern for the name, and the reason.
EQUIVALENT = {
    r"walk.rs.* replace \| with \^": "the flags share no bit",
    r"in Written::bits|replace Written::bits": "differs on 32-bit big-endian only",
    r"> with >= in Pointer::(needs_place|moves_to)": "a pointer that exists never has offset 0",
    r"- with / in append_pointers": "either way one or two words round up to two",
    r"table.rs.* replace \+ with \*$": "only makes the arrays longer",
}


def settled_by_rust_tests() -> set[str]:
    if "--resume" not in sys.argv:
        command = ["cargo", "mutants", "--gitignore=true", "--timeout=60", *PURE, *RUST_TESTS]
        # 2 and 3 mean that some mutants were missed, or ran out of time.
        if subprocess.run(command, cwd=ROOT, check=False).returncode not in (0, 2, 3):
            raise ToolchainError("cargo mutants failed; install it with cargo install")
    lists = [ROOT / "mutants.out" / f"{kind}.txt" for kind in ("caught", "timeout", "unviable")]
    return {name for path in lists for name in path.read_text().splitlines()}


def verdict(tree: Path, python: toolchain.Python) -> str:
    """Builds the library as it stands in `tree`, and runs the tests until one fails."""
    try:
        toolchain.run(["cargo", "rustc", "--release", *ARCHIVE], cwd=tree)
    except ToolchainError:
        return "unviable"
    for name in "probe", "statics", "consumer":
        source = ROOT / "tests" / "behaviour" / "c" / f"{name}.c"
        toolchain.compile_extension(source, tree, python, tree / "target/release", flags=["-O0"])
    environment = {**os.environ, "PYTHONPATH": str(tree), "PYTHONMALLOC": "debug"}
    for module in PYTHON_TESTS:
        command = [
            str(python.path),
            "-B",
            str(RUNNER),
            f"test_{module}",
        ]
        timed = ["timeout", "--signal=KILL", "30", *command]
        if subprocess.run(timed, env=environment, capture_output=True, check=False).returncode:
            return "caught"
    return "MISSED"


def main(tree: Path) -> bool:
    settled = settled_by_rust_tests()
    listing = ["cargo", "mutants", "--list", "--json", "--file=src/{layout,slots}/*"]
    mutants = [m for m in json.loads(toolchain.run(listing)) if m["name"] not in settled]
    for name in "src", "capi", ".cargo":
        shutil.copytree(ROOT / name, tree / name)
    for name in "Cargo.toml", "Cargo.lock", "build.rs":
        shutil.copy(ROOT / name, tree)
    (tree / "tests").symlink_to(ROOT / "tests")
    os.environ.update({f"CARGO_PROFILE_RELEASE_{key}": value for key, value in QUICK.items()})
    python = toolchain.abi3_host(toolchain.find_pythons())
    if verdict(tree, python) != "MISSED":
        raise ToolchainError("the tests fail without any mutant")

    results = []
    for mutant in mutants:
        path = tree / mutant["file"]
        original = path.read_text()
        subprocess.run(["patch", "-s", path], input=mutant["diff"], text=True, check=True)
        result = verdict(tree, python)
        path.write_text(original)
        reasons = [why for name, why in EQUIVALENT.items() if re.search(name, mutant["name"])]
        excuse = reasons[0] if reasons and result == "MISSED" else ""
        results.append("equivalent" if excuse else result)
        print(f"{results[-1]:<10} {mutant['name']}  {excuse}", flush=True)
    print(f"{len(settled)} settled by the Rust tests", end="")
    print("".join(f", {results.count(kind)} {kind}" for kind in sorted(set(results))))
    return "MISSED" not in results


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as temporary:
            sys.exit(0 if main(Path(temporary)) else 1)
    except ToolchainError as error:
        sys.exit(f"error: {error}")

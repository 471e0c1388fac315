"""Runs tests/behaviour/python under valgrind, child processes included.

It fails on a failed test, on any memory error, and on a definite leak that was allocated below
the library or the test extensions. ci/deep/valgrind.supp lists what is excused, and why.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from python import toolchain
from python.toolchain import ROOT, Python, ToolchainError

TESTS = ROOT / "tests" / "behaviour" / "python"
OPTIONS = [
    "--quiet",
    "--trace-children=yes",
    "--fair-sched=yes",
    "--num-callers=24",
    "--leak-check=full",
    "--show-leak-kinds=definite",
    "--error-markers=BEGIN,END",
    f"--suppressions={Path(__file__).with_suffix('.supp')}",
]
# Makes a zero, loses some blocks, and reads one that was freed.
CONTROL = """
import ctypes, probe
int.from_bytes(bytes(4), "little")
def call(name, word):
    function = ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value
    return probe.between(tuple, tuple, function, word)[0]
for _ in range(10):
    call("PyMem_RawMalloc", 64)
block = call("PyMem_RawMalloc", 64)
call("PyMem_RawFree", block)
ctypes.string_at(block, 8)
"""


class Build:
    """The test extensions for one interpreter."""

    def __init__(self, python: Python, library: Path, abi3: bool) -> None:
        self.python, self.library, self.options = python, library, list(OPTIONS)
        self.folder = ROOT / "target" / "valgrind" / (python.label + "-abi3" * abi3)
        for source in sorted((ROOT / "tests" / "behaviour" / "c").glob("*.c")):
            # Without debug information, valgrind names the file that each frame is in.
            toolchain.compile_extension(source, self.folder, python, library, 8 if abi3 else None)

    def run(self, name: str, arguments: list[str]) -> tuple[str, list[str]]:
        """Returns what Python printed, and each thing that went wrong."""
        logs = self.folder / "logs" / name
        shutil.rmtree(logs, ignore_errors=True)
        logs.mkdir(parents=True)
        environment = {
            **os.environ,
            "PYTHONMALLOC": "malloc",
            "PYTHONPATH": str(self.folder),
            "PYTHONPYCACHEPREFIX": str(self.folder / "pycache"),
            "SLOTSHIM_SHARED_LIBRARY": str(self.library / "libslotshim.so"),
            "SLOTSHIM_CYCLES": "1",
        }
        command = [
            "valgrind",
            *self.options,
            f"--log-file={logs}/%p",
            str(self.python.path),
            *arguments,
        ]
        done = subprocess.run(
            command, env=environment, capture_output=True, errors="replace", check=False
        )
        faults = [report for log in sorted(logs.iterdir()) for report in self.faults_in(log)]
        if done.returncode != 0 or re.search("^FAILED", done.stdout, re.MULTILINE):
            printed = re.sub("^started .*\n", "", done.stdout, flags=re.MULTILINE)
            faults.append(f"status {done.returncode}\n{printed}{done.stderr}")
        return done.stdout, faults

    def faults_in(self, log: Path) -> list[str]:
        reports = re.findall(r"== BEGIN\n(.*?)==\d+== END", log.read_text(errors="replace"), re.S)
        ours = (str(self.folder), "libslotshim")
        return [r for r in reports if "definitely lost" not in r or any(o in r for o in ours)]

    def calibrate(self) -> None:
        """Checks that deliberate faults are seen."""
        faults = "".join(self.run("control", ["-c", CONTROL])[1])
        if "definitely lost" not in faults or "Invalid read" not in faults:
            raise ToolchainError(f"valgrind missed a deliberate leak or error:\n{faults}")
        # 3.11 multiplies an unset digit by zero, which taints every later use of the int 0.
        if "maybe_small_long" in faults:
            print(f"{self.folder.name}: skipped uninitialised values: CPython itself reads some")
            self.options.append("--undef-value-errors=no")

    def test(self, module: str) -> bool:
        printed, faults = self.run(module, [str(TESTS / "runner.py"), module, "", "0"])
        started, skipped = (
            len(re.findall(f"^{w} ", printed, re.M)) for w in ("started", "skipped")
        )
        counts = f"{started} cases, {skipped} skipped, {len(faults)} faults"
        print(f"{self.folder.name} {module}: {counts}", *faults, sep="\n", flush=True)
        return not faults


def main() -> bool:
    modules = sorted(path.stem for path in TESTS.glob("test_*.py"))
    parser = argparse.ArgumentParser(prog="python3 -m ci.deep.valgrind", description=__doc__)
    parser.add_argument("modules", nargs="*", default=modules, help="default: all")
    parser.add_argument("--python", action="append", help="a version; default: 3.8 and 3.11")
    parser.add_argument("--abi3", action="store_true", help="build for the limited API")
    arguments = parser.parse_args()
    if not shutil.which("valgrind"):
        raise ToolchainError("found no valgrind; install it and put it on PATH")

    usable = [python for python in toolchain.find_pythons() if python.has_headers]
    library, builds = toolchain.build_library(), []
    for version in arguments.python or ["3.8", "3.11"]:
        python = next((p for p in usable if f"{p.label}.".startswith(f"{version}.")), None)
        if not python:
            raise ToolchainError(f"found no CPython {version} with headers; set SLOTSHIM_PYTHONS")
        builds.append(Build(python, library, arguments.abi3))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(Build.calibrate, builds))
        runs = [pool.submit(build.test, module) for module in arguments.modules for build in builds]
        return all(run.result() for run in runs)


if __name__ == "__main__":
    try:
        sys.exit(not main())
    except ToolchainError as error:
        sys.exit(str(error))

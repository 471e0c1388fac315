"""Runs tests/behaviour/python under valgrind, child processes included.

It fails on a failed test, on any memory error, and on a definite leak that was allocated below
the library or the test extensions. valgrind.supp lists what is excused, and why.
"""

import os
import re
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.platforms import behaviour
from tests.support.shared import PYTHONS

OPTIONS = [
    "--quiet",
    "--trace-children=yes",
    "--fair-sched=yes",
    "--num-callers=24",
    "--leak-check=full",
    "--show-leak-kinds=definite",
    "--error-markers=BEGIN,END",
    f"--suppressions={Path(__file__).with_name('valgrind.supp')}",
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


class Valgrind:
    def __init__(self, python, library, folder):
        self.python, self.library, self.folder, self.options = python, library, folder, [*OPTIONS]

    def run(self, *arguments):
        """Returns what Python printed, and each thing that went wrong."""
        logs = Path(tempfile.mkdtemp(dir=self.folder))
        environment = {
            **os.environ,
            "PYTHONMALLOC": "malloc",
            "PYTHONPATH": str(self.folder),
            "SLOTSHIM_SHARED_LIBRARY": str(self.library / "libslotshim.so"),
            "SLOTSHIM_CYCLES": "1",
        }
        command = ["valgrind", *self.options, f"--log-file={logs}/%p", self.python.path, *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, errors="replace")
        text = "".join(log.read_text(errors="replace") for log in sorted(logs.iterdir()))
        # Without debug information, valgrind names the file that each frame is in.
        ours = (str(self.folder), "libslotshim")
        reports = re.findall(r"== BEGIN\n(.*?)==\d+== END", text, re.S)
        faults = [r for r in reports if "definitely lost" not in r or any(o in r for o in ours)]
        if done.returncode != 0 or re.search("(?m)^FAILED", done.stdout):
            printed = re.sub("(?m)^started .*\n", "", done.stdout)
            faults.append(f"status {done.returncode}\n{printed}{done.stderr}")
        return done.stdout, "\n".join(faults)


@pytest.fixture(scope="module", params=["3.8-full", "3.11-abi3"])
def valgrind(request, library, tmp_path_factory):
    version, api = request.param.split("-")
    python = next(it for it in PYTHONS if it.label.startswith(f"{version}.") and it.has_headers)
    folder = tmp_path_factory.mktemp("valgrind") / "extensions"
    behaviour.compile_extensions(folder, python, library, 8 if api == "abi3" else None)
    made = Valgrind(python, library, folder)
    faults = made.run("-c", CONTROL)[1]
    assert "definitely lost" in faults and "Invalid read" in faults, "it missed a deliberate fault"
    # 3.11 multiplies an unset digit by zero, which taints every later use of the int 0.
    if "maybe_small_long" in faults:
        print(f"{python.label}: skipped uninitialised values, because CPython itself reads some")
        made.options.append("--undef-value-errors=no")
    return made


@behaviour.each_module
def test_there_is_no_memory_error(valgrind, module):
    printed, faults = valgrind.run(behaviour.RUNNER, module, "", "0")
    assert not faults, faults
    # The cases ran in the first process, which leaves counting them to its parent.
    behaviour.summarize(f"{printed}ran {len(re.findall('(?m)^started ', printed))} cases")

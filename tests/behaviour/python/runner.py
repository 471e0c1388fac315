"""Runs one module's unittest cases in a child process, and names the case that crashes it.

Usage: runner.py MODULE [SUBSTRING]
"""

import faulthandler
import gc
import subprocess
import sys

STARTED = "started "


def cases(suite):
    for item in suite:
        yield from cases(item) if hasattr(item, "addTest") else [item]


def work(module, wanted, first):
    import unittest  # slow, and the supervisor does without

    faulthandler.enable()
    loaded = cases(unittest.defaultTestLoader.loadTestsFromName(module))
    chosen = [case for case in loaded if wanted in case.id()]
    if not chosen:
        print(f"FAILED {module}: no case matches")
    # Every case collects, and need not walk the modules each time.
    gc.collect()
    gc.freeze()
    for case in chosen[first:]:
        name = case.id()
        print(STARTED + name, flush=True)
        result = unittest.TestResult()
        unittest.TestSuite([case]).run(result)
        for _, reason in result.skipped:
            print(f"skipped {name}: {reason}")
        for failed, trace in result.failures + result.errors:
            print(f"FAILED {failed.id()}\n{trace}")


def supervise(module, wanted):
    """Starts a new child after each crash, with the cases that remain."""
    started, failed = 0, False
    while True:
        command = [sys.executable, __file__, module, wanted, str(started)]
        child = subprocess.run(command, stdout=subprocess.PIPE, errors="replace", check=False)
        current = None
        for line in child.stdout.splitlines():
            if line.startswith(STARTED):
                started, current = started + 1, line[len(STARTED) :]
            else:
                failed |= line.startswith("FAILED")
                print(line)
        if child.returncode != 0:
            print(f"FAILED {current or module}: crashed with status {child.returncode}")
            failed = True
        if child.returncode == 0 or current is None:
            print(f"ran {started} cases")
            return failed


if __name__ == "__main__":
    if len(sys.argv) == 4:
        work(sys.argv[1], sys.argv[2], int(sys.argv[3]))
    else:
        sys.exit(supervise(sys.argv[1], "".join(sys.argv[2:])))

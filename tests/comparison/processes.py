"""Runs cases in a worker process, and carries on after a crash."""

import io
import os
import pickle
import subprocess
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
# Only there to end a worker that hangs.
PATIENCE = 600


class Crash(NamedTuple):
    status: str
    output: str


class Build(NamedTuple):
    """An interpreter, the folder of a probe that it can import, and the worker's options."""

    label: str
    python: str
    folder: str
    options: tuple = ()

    @property
    def minor(self):
        return int(self.label.split(".")[1])

    def run(self, cases):
        """For each case, a (seen, facts) pair for each step, or a Crash."""
        results = []
        while len(results) < len(cases):
            output, crash = self.start(cases[len(results) :])
            stream = io.BytesIO(output)
            while stream.tell() < len(output):
                results.append(pickle.load(stream))
            if crash:
                # A crash at exit counts against the last case.
                results[min(len(results), len(cases) - 1) :] = [crash]
        return results

    def start(self, cases):
        path = os.pathsep.join([self.folder, str(HERE.parent / "behaviour" / "python")])
        # The debug allocator finds overruns and use after free.
        environment = {**os.environ, "PYTHONPATH": path, "PYTHONMALLOC": "debug"}
        if self.label.endswith("t"):
            environment["PYTHON_GIL"] = "0"
        try:
            done = subprocess.run(
                [self.python, "-S", str(HERE / "worker.py"), *self.options],
                input=pickle.dumps(cases, 4),
                env=environment,
                capture_output=True,
                timeout=PATIENCE,
            )
        except subprocess.TimeoutExpired as expired:
            return expired.stdout or b"", Crash("hang", "")
        crash = Crash(f"exit status {done.returncode}", done.stderr.decode(errors="replace"))
        return done.stdout, crash if done.returncode or done.stderr else None

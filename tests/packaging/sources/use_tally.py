"""Uses the module of command_classes/ from several threads, where slotshim is not installed."""

import sys
import sysconfig
import threading
from importlib import import_module, util

assert util.find_spec("slotshim") is None

tally = import_module("tally").Tally("ab")
has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
assert has_gil != bool(sysconfig.get_config_var("Py_GIL_DISABLED"))

start = threading.Barrier(4)


def work() -> None:
    start.wait()
    for _ in range(100_000):
        tally.bump()


threads = [threading.Thread(target=work) for _ in range(start.parties)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
assert (tally, tally.bump()) == (["a", "b"], 400_001)

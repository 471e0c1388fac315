"""Uses a template's module where slotshim is not installed."""

import sys
import sysconfig
from importlib import import_module, util

assert util.find_spec("slotshim") is None

Measure = import_module("measure").Measure
has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
assert has_gil != bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
for cls in Measure, type("Length", (Measure,), {}):
    length = cls(2.0)
    assert length.error == 0
    length.error = 0.5
    assert (length, length.error, length.relative_error()) == (2.0, 0.5, 0.25)

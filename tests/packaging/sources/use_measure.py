"""Uses a template's module where slotshim is not installed."""

from importlib import import_module, util

assert util.find_spec("slotshim") is None

Measure = import_module("measure").Measure
for cls in Measure, type("Length", (Measure,), {}):
    length = cls(2.0)
    assert length.error == 0
    length.error = 0.5
    assert (length, length.error, length.relative_error()) == (2.0, 0.5, 0.25)

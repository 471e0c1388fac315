"""Uses the module of swig/. An argument names an ordinary SWIG module with the same functions."""

import sys
import sysconfig
from importlib import import_module

modules = [import_module(name) for name in ["shapes", *sys.argv[1:]]]
has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
assert has_gil != bool(sysconfig.get_config_var("Py_GIL_DISABLED"))

for module in modules:
    point = module.Point()
    point.x, point.y, module.cvar.scale = 1, 2, 3
    assert module.dot(point, point) == 15
    for other in set(modules) - {module}:
        try:
            other.dot(point, point)
        except TypeError:
            continue
        raise AssertionError(f"{other.__name__} read an object of {module.__name__}")

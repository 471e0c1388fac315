"""Calls a plain CPython name in the shared library whose path is given."""

import ctypes
import sys

get_data = ctypes.PyDLL(sys.argv[1]).PyObject_GetTypeData
get_data.argtypes = [ctypes.py_object, ctypes.py_object]
get_data.restype = ctypes.c_void_p


class Pair:
    __slots__ = ("first", "second")


pair = Pair()
assert get_data(pair, Pair) - id(pair) == object.__basicsize__

"""Calls the function of catcher.cpp. The argument is the library's path."""

import ctypes
import sys
import types

assert ctypes.PyDLL(sys.argv[1]).caught(ctypes.py_object(types.ModuleType("catcher"))) == 42

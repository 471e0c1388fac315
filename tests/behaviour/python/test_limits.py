"""The listed limits that show when a class is used. Each test gives the versions that have one."""

import ctypes
import gc
import pickle
import sys
import unittest
import warnings
import weakref

from children import forked, needs_fork

import capi as c
import support as s
from capi import WORD, api


class Limits(s.Case):
    def test_assigning_call_on_a_vectorcall_class(self):
        table = s.members(s.special("__vectorcalloffset__", 0))
        call = ctypes.pythonapi.PyVectorcall_Call
        cls = s.from_spec(size=-WORD, flags=c.HAVE_VECTORCALL, tp_members=table, tp_call=call)
        obj = cls()
        ctypes.c_void_p.from_address(api.PyObject_GetTypeData(obj, cls)).value = api.count_arguments
        cls.__call__ = lambda self: "assigned"
        self.assertEqual(obj(), "assigned" if s.VERSION >= (3, 12) else 0)

    def test_a_deallocator_that_leaves_the_managed_dict(self):
        base = s.from_spec(**s.managed(), tp_dealloc=api.dealloc_bare)
        obj = s.subclass(base)()
        obj.name = s.Plain()
        reference = weakref.ref(obj.name)
        del obj
        gc.collect()
        self.assertEqual(reference() is None, s.VERSION >= (3, 12))

    def test_pickling_type_data_by_the_oldest_protocol(self):
        global Pickled
        new = ctypes.pythonapi.PyType_GenericNew
        Pickled = s.from_spec(name=f"{__name__}.Pickled", size=-8, tp_new=new)
        if s.VERSION >= (3, 9):
            self.assertRaises(TypeError, pickle.dumps, Pickled(), 0)
        else:
            self.assertRaises(TypeError, pickle.loads, pickle.dumps(Pickled(), 0))

    @unittest.skipIf((3, 13, 0) < sys.version_info[:3] < (3, 14), "only 3.13.0 was examined")
    def test_assigning_the_dict_of_a_class_without_data(self):
        get, put = (
            ctypes.pythonapi.PyObject_GenericGetDict,
            ctypes.pythonapi.PyObject_GenericSetDict,
        )
        table = s.array(c.GetSet, [(b"__dict__", c.address(get), c.address(put))])
        obj = s.from_spec(**s.managed(), tp_getset=table)()
        obj.name = "stale"
        obj.__dict__ = {"name": "new"}
        self.assertEqual(obj.name, "stale" if s.VERSION == (3, 13) else "new")

    @needs_fork
    def test_subclassing_under_a_metaclass_without_tp_new(self):
        base = s.from_spec(metaclass=s.from_spec(type, flags=c.DISALLOW_INSTANTIATION))
        with self.assertRaises(TypeError):

            class Sub(base):
                pass

        def call_type():
            self.assertRaises(TypeError, type, "Sub", (base,), {})

        if (3, 13, 5) < sys.version_info[:3] < (3, 13, 17):
            self.skipTest("one of the releases from 3.13.6 to 3.13.17 mended the crash")
        self.assertEqual(forked(call_type, quiet=True) < 0, sys.version_info[:3] <= (3, 13, 5))


class Index:
    def __index__(self):
        return 7


def parses(format, value):
    """Whether the interpreter's PyArg_ParseTuple takes the value without a warning."""
    room = [ctypes.byref(ctypes.c_longlong()) for _ in range(2)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return ctypes.pythonapi.PyArg_ParseTuple(ctypes.py_object((value,)), format, *room) == 1
        except (TypeError, DeprecationWarning):
            return False


class FormatsThatAreLeftToTheInterpreter(s.Case):
    def test_building_a_bool(self):
        build = ctypes.pythonapi["Py_BuildValue"]
        build.restype = ctypes.py_object
        if s.VERSION >= (3, 14):
            self.assertIs(build(b"p", 2), True)
        else:
            self.assertRaises(SystemError, build, b"p", 2)

    def test_parsing(self):
        self.assertEqual([parses(b"k", Index()), parses(b"K", Index())], [s.VERSION >= (3, 14)] * 2)
        self.assertEqual(parses(b"(CC)", "ab"), s.VERSION < (3, 14))
        self.assertEqual(parses(b"(OO)", [1, 2]), s.VERSION < (3, 14))
        self.assertEqual(parses(b"B", 256), s.VERSION < (3, 15))

"""The shared library's five plain names, through ctypes."""

import ctypes
import os
import shutil
import tempfile
import unittest
from types import SimpleNamespace

import capi as c
from support import ALIGN, Case, aligned, class_slots, in_new_process, spec, subclass

PATH = os.environ.get("SLOTSHIM_SHARED_LIBRARY")
NAMES = [
    "PyObject_GetTypeData",
    "PyType_GetTypeDataSize",
    "PyObject_GetItemData",
    "PyType_FromMetaclass",
    "PyType_FromSlots",
]


def bind(path, mode=ctypes.DEFAULT_MODE, prefix=""):
    library = ctypes.PyDLL(path, mode)
    return SimpleNamespace(**{n: c.function(n, c.address(library[prefix + n])) for n in NAMES})


def use(library):
    """Calls all five functions. Returns the offset and size of type data, and where items start."""
    meta = library.PyType_FromSlots(class_slots(type, size=-8))
    cls = library.PyType_FromMetaclass(meta, None, spec(-1), list)
    obj = subclass(cls)()
    offset = library.PyObject_GetTypeData(obj, cls) - id(obj)
    return offset, library.PyType_GetTypeDataSize(cls), library.PyObject_GetItemData(cls) - id(cls)


def print_uses(paths, mode):
    """Loads every library before the first call to any."""
    print([use(library) for library in [bind(path, mode) for path in paths]])


EXPECTED = aligned(list.__basicsize__), ALIGN, aligned(type.__basicsize__) + ALIGN


@unittest.skipUnless(PATH, "SLOTSHIM_SHARED_LIBRARY is not set")
class SharedLibrary(Case):
    def test_plain_and_prefixed_names_work(self):
        self.assertEqual([use(bind(PATH)), use(bind(PATH, prefix="slotshim_"))], [EXPECTED] * 2)

    def test_the_plain_names_are_the_librarys_own_and_check_their_input(self):
        library = bind(PATH)
        for name in NAMES:
            self.assertRaises(SystemError, getattr(library, name), None, None, None, None)
        self.assertRaises(TypeError, library.PyObject_GetItemData, ())

    def test_a_global_library_does_not_call_itself(self):
        self.assertEqual(in_new_process(print_uses, [PATH], ctypes.RTLD_GLOBAL), str([EXPECTED]))

    def test_two_global_copies_do_not_call_each_other(self):
        with tempfile.TemporaryDirectory() as folder:
            paths = [PATH, shutil.copy(PATH, folder)]
            printed = in_new_process(print_uses, paths, ctypes.RTLD_GLOBAL)
        self.assertEqual(printed, str([EXPECTED] * 2))

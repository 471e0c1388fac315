"""Run on 3.15t, against a module whose library is told that this is a free-threaded 3.16.

Each case alters what a later version may change, and imports the module in a new process.
"""

import ctypes
import subprocess
import sys
import unittest

WORD = ctypes.sizeof(ctypes.c_void_p)
HEADER = object.__basicsize__
OTHER_NAME = ctypes.create_string_buffer(b"__other__")


def words_after_header(address):
    return (ctypes.c_ssize_t * 11).from_address(address + HEADER)


def call(name, *arguments):
    function = ctypes.pythonapi[name]
    function.restype = ctypes.c_void_p
    return function(*arguments)


def nothing():
    pass


def add_a_field():
    """After its header, a class has `ob_size`, its name and its basic size."""
    words_after_header(
        ctypes.addressof(ctypes.c_char.in_dll(ctypes.pythonapi, "PyModuleDef_Type"))
    )[2] += WORD


def swap(first, second):
    fields = words_after_header(call("PyModule_GetDef", ctypes.py_object(sys)))
    fields[first], fields[second] = fields[second], fields[first]


def put_the_index_for_the_name():
    swap(1, 3)


def put_the_doc_for_the_name():
    swap(3, 4)


def put_the_methods_for_the_size():
    swap(5, 6)


def hide_the_sizes_of_classes():
    member = call("PyType_GetSlot", ctypes.py_object(type), 72)
    while ctypes.c_char_p.from_address(member).value != b"__basicsize__":
        member += 5 * WORD
    ctypes.c_void_p.from_address(member).value = ctypes.addressof(OTHER_NAME)


def outcome_after(change):
    code = f"""if 1:
        import later, os
        later.{change.__name__}()
        try:
            import opaque
            print("imported", flush=True)
        except ImportError as error:
            print(error, flush=True)
        os._exit(0)
    """
    return subprocess.check_output([sys.executable, "-c", code], text=True)


class LaterVersion(unittest.TestCase):
    def test_the_module_is_imported_if_nothing_has_changed(self):
        self.assertEqual(outcome_after(nothing), "imported\n")

    def test_a_changed_module_definition_is_named(self):
        changes = put_the_index_for_the_name, put_the_doc_for_the_name, put_the_methods_for_the_size
        for change in (add_a_field, *changes):
            with self.subTest(change.__name__):
                self.assertIn("changed the layout of PyModuleDef", outcome_after(change))

    def test_an_unknown_header_is_named(self):
        self.assertIn("size of an object's header", outcome_after(hide_the_sizes_of_classes))


if __name__ == "__main__":
    unittest.main()

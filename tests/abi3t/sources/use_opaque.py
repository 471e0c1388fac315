"""Uses the module of opaque.c, in an interpreter with the GIL or without."""

import abc
import gc
import sys
import sysconfig
import threading
import unittest
import weakref

import opaque

THREADS, ROUNDS = 4, 2000


def in_threads(work):
    threads = [threading.Thread(target=work) for _ in range(THREADS)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


class Opaque(unittest.TestCase):
    def test_the_import_leaves_the_gil_as_the_build_has_it(self):
        has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
        self.assertEqual(has_gil, not sysconfig.get_config_var("Py_GIL_DISABLED"))

    def test_each_check_sees_the_objects_class(self):
        for obj, names in [
            (True, "PyBool_Check PyLong_Check"),
            (7, "PyLong_Check PyLong_CheckExact"),
            (1.5, "PyFloat_Check"),
            ([], "PyList_Check PyList_CheckExact"),
            (type("Sub", (list,), {})(), "PyList_Check"),
            ((), "PyTuple_Check"),
            ({}, "PyDict_Check"),
            ("", "PyUnicode_Check"),
            (set(), "PyAnySet_Check PySet_CheckExact"),
            (int, "PyType_Check PyType_CheckExact"),
            (abc.ABC, "PyType_Check"),
            (KeyError, "PyType_Check PyType_CheckExact PyExceptionClass_Check"),
            (KeyError(), "PyExceptionInstance_Check"),
            (sys, "PyModule_Check"),
            (len, "PyCFunction_Check"),
            (slice(1), "PySlice_Check"),
            (None, "Py_IsNone"),
        ]:
            self.assertEqual(opaque.kinds(obj), set(names.split()))
            self.assertIs(opaque.type_of(obj), type(obj))

    def test_sizes(self):
        items = [1, 2, 3]
        self.assertEqual((opaque.shorten(items), items), (3, [1, 2]))
        self.assertEqual([opaque.is_empty(()), opaque.is_empty((1,))], [True, False])

    def test_counts_of_an_object_of_this_thread_and_of_another(self):
        self.assertEqual(opaque.count_changes(object()), (4, 5, 0))
        made = []
        in_threads(lambda: made.append(object()))
        self.assertEqual(opaque.count_changes(made[0]), (4, 5, 0))

    def test_an_immortal_object_keeps_its_count(self):
        expected = (0, 0, 0) if sys.version_info >= (3, 12) else (4, 5, 0)
        self.assertEqual(opaque.count_changes(None), expected)

    def test_the_singletons_survive(self):
        for _ in range(20_000):
            opaque.is_empty(())

    def test_critical_sections_lock(self):
        counter, other = type("Sub", (opaque.Counter,), {})(), []
        in_threads(lambda: [counter.add(other) for _ in range(ROUNDS)])
        self.assertEqual(counter.count, 2 * THREADS * ROUNDS)

    def test_a_cycle_through_type_data_is_collected(self):
        counter = type("Sub", (opaque.Counter,), {})()
        counter.held, reference = counter, weakref.ref(counter)
        del counter
        gc.collect()
        self.assertIsNone(reference())


if __name__ == "__main__":
    unittest.main()

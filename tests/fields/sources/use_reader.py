"""Uses the module of reader.c, with its table filled or, under SLOTSHIM_FALLBACK, empty."""

import os
import sys
import sysconfig
import threading
import unittest
import weakref

import reader

IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
IS_DEBUG = hasattr(sys, "gettotalrefcount")
IS_LINKED = hasattr(reader, "make_class")
IS_INLINE = IS_LINKED and os.environ.get("SLOTSHIM_FALLBACK") != "1"
THREADS = 4


class Thing:
    pass


def in_threads(work):
    threads = [threading.Thread(target=work) for _ in range(THREADS)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def calls_to_count(obj):
    return reader.incref(obj)[1] + reader.decref(obj)[1]


class Reading(unittest.TestCase):
    def gives(self, outcome, expected):
        self.assertEqual((outcome[0], outcome[1] == 0), (expected, IS_INLINE))

    def test_checks(self):
        for obj, expected in ([], 1), ("", 2), (int, 4), ((), 8), (None, 0):
            self.gives(reader.kind(obj), expected)

    @unittest.skipUnless(IS_INLINE, "whether these are calls then depends on the floor")
    def test_the_size_and_the_count_need_no_call(self):
        self.assertEqual(reader.size((1, 2, 3)), (3, 0))
        obj = Thing()
        count, calls = reader.count(obj)
        self.assertEqual((count, calls), (sys.getrefcount(obj), 0))

    @unittest.skipUnless(hasattr(reader, "getters"), "they are in slotshim_full.h")
    def test_getters(self):
        self.gives(reader.getters([-7, 20.0, "é€"]), 17)
        self.assertEqual(reader.is_free_threaded(None)[0], IS_FREE_THREADED)
        self.assertEqual(reader.set_gil(reader)[0], 0)

    @unittest.skipUnless(IS_LINKED, "keys need the library")
    def test_only_an_exact_instance_finds_its_data_inline(self):
        for has_module in False, True:
            cls, offset = reader.make_class(has_module), object.__basicsize__
            self.gives(reader.data_offset(cls()), offset)
            self.assertEqual(reader.data_offset(type("Sub", (cls,), {})()), (offset, 2))
            for other in Thing(), [], cls:
                self.assertEqual(reader.data_offset(other)[0], -1)

    def test_objects_can_be_used_before_the_module_is_initialised(self):
        self.assertEqual(reader.early_answers, 2)


@unittest.skipUnless(reader.replaces_counts, "at this floor the macros are CPython's own")
class Counting(unittest.TestCase):
    def test_only_a_debug_build_needs_calls(self):
        for obj in Thing(), None:
            self.assertEqual(calls_to_count(obj), 0 if IS_INLINE and not IS_DEBUG else 2)

    @unittest.skipUnless(IS_DEBUG, "only a debug build keeps a total")
    def test_the_total_of_references_stays_right(self):
        obj = Thing()
        before = sys.gettotalrefcount()
        for _ in range(1000):
            reader.incref(obj)
        self.assertAlmostEqual(sys.gettotalrefcount() - before, 1000, delta=20)
        for _ in range(1000):
            reader.decref(obj)

    @unittest.skipIf(sys.version_info < (3, 13), "there are no reference tracers")
    def test_a_tracer_sees_the_object_end(self):
        self.assertEqual(reader.make_and_drop(None), 1)

    @unittest.skipIf(sys.version_info < (3, 12), "nothing is immortal")
    def test_an_immortal_object_keeps_its_count(self):
        before = sys.getrefcount(None)
        for change in reader.decref, reader.decref, reader.incref:
            change(None)
            self.assertEqual(sys.getrefcount(None), before)

    @unittest.skipIf(IS_FREE_THREADED or IS_DEBUG or sys.maxsize < 2**32, "it is for plain builds")
    def test_counts_at_each_limit_change_as_the_interpreters_own(self):
        for limit in 2**30, 2**31, 3 * 2**30, 2**32:
            for start in range(limit - 2, limit + (2 if sys.version_info < (3, 14) else 0)):
                ours, own = reader.changes_from(start)
                self.assertEqual(ours, own, hex(start))

    def test_threads_share_objects(self):
        made = []
        in_threads(lambda: made.append(Thing()))
        shared = (Thing(), *made, None, Thing)
        before = [sys.getrefcount(obj) for obj in shared[:-2]]
        others = threading.Thread(
            target=in_threads, args=[lambda: [reader.juggle(shared) for _ in range(20)]]
        )
        others.start()
        while others.is_alive():
            reader.juggle(shared)
        self.assertEqual([sys.getrefcount(obj) for obj in shared[:-2]], before)

    def test_another_thread_can_release_the_last_reference(self):
        objects = [Thing() for _ in range(THREADS)]
        references = [weakref.ref(obj) for obj in objects]

        def release():
            obj = objects.pop()
            reader.incref(obj)
            reader.decref(obj)

        in_threads(release)
        self.assertEqual([reference() for reference in references], [None] * THREADS)

    @unittest.skipUnless(IS_FREE_THREADED, "with the GIL, no thread owns an object")
    def test_another_threads_object_needs_calls(self):
        obj, calls = Thing(), []
        in_threads(lambda: calls.append(calls_to_count(obj)))
        self.assertEqual(calls, [2] * THREADS)


if __name__ == "__main__":
    unittest.main()

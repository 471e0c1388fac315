"""Runs in the interpreter under test. Cython's ordinary build passes the same tests."""

import abc
import array
import asyncio
import collections
import ctypes
import faulthandler
import gc
import inspect
import itertools
import pickle
import sys
import sysconfig
import threading
import time
import traceback
import unittest
import weakref

import features as it

IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


class Case(unittest.TestCase):
    def setUp(self):
        gc.collect()
        it.events.clear()


class Classes(Case):
    def test_fields_and_methods(self):
        square = it.Square(side=1.5)
        self.assertEqual((square.sides, square.name, square.side), (4, "square", 1.5))
        self.assertEqual((square + 1, 10 + square, len(square)), (5, 6, 4))
        self.assertEqual((it.corners_of(square), it.Shape.triangle().corners()), (40, 3))
        self.assertRaises(TypeError, it.Shape)
        self.assertRaises(AttributeError, setattr, square, "name", "circle")

    def test_a_python_subclass(self):
        class Round(it.Shape):
            __slots__ = ("radius",)

            def __init__(self):
                super().__init__(0)
                self.radius = 2

            def corners(self):
                return -1

        shape = Round()
        self.assertEqual((shape.sides, shape.radius, it.corners_of(shape)), (0, 2, -1))

    def test_the_slots_of_static_classes(self):
        class Abstract(it.Shape, metaclass=abc.ABCMeta):
            method = abc.abstractmethod(lambda self: None)

        self.assertRaisesRegex(TypeError, "abstract", Abstract, 3)
        self.assertEqual((it.bare(dict), it.bare(int)), ({}, 0))

    def test_a_dict_a_weak_reference_and_a_cycle(self):
        shape = it.Shape(3)
        shape.itself = shape
        reference = weakref.ref(shape)
        del shape
        self.assertEqual(reference().itself.sides, 3)
        gc.collect()
        self.assertIsNone(reference())

    def test_pickling(self):
        square = pickle.loads(pickle.dumps(it.Square(2.5)))
        self.assertEqual((square.sides, square.side), (4, 2.5))
        self.assertIs(type(pickle.loads(pickle.dumps(it.Empty()))), it.Empty)

    def test_a_class_without_fields_does_not_grow(self):
        self.assertEqual(it.Empty.__basicsize__, object.__basicsize__)

    def test_a_docstring_leaves_a_property_of_that_name(self):
        self.assertEqual(it.Documented().__doc__, "the instance's")
        self.assertEqual(it.Shape.__doc__, "Has sides.")

    def test_del_and_dealloc_run_once(self):
        it.Mortal(lambda address: it.events.append("dealloc"))
        self.assertEqual(it.events, ["del", "dealloc"])

    def test_dealloc_keeps_the_count_of_the_class(self):
        before = sys.getrefcount(it.Mortal)
        for _ in range(100):
            it.Mortal(None)
        gc.collect()  # which adds up the counts that each thread keeps of a class
        after = sys.getrefcount(it.Mortal)
        self.assertEqual(after, before)

    def test_buffers_and_memoryviews(self):
        with memoryview(it.Bytes()) as view:
            self.assertEqual(view.tobytes(), b"abcd")
        self.assertEqual(it.events, ["released"])
        self.assertEqual(bytes(it.every_second(it.Bytes())), b"ac")
        self.assertEqual(it.total(array.array("d", [1, 2, 4])), 7)
        self.assertRaisesRegex(ValueError, "parallel", it.fail_in_parallel)


class Functions(Case):
    def test_arguments(self):
        self.assertEqual(it.arguments(1), (1, 2, (), 3, {}))
        self.assertEqual(it.arguments(1, 5, 6, c=7, d=8), (1, 5, (6,), 7, {"d": 8}))
        self.assertEqual(it.arguments.__call__(b=0, a=1), (1, 0, (), 3, {}))
        self.assertRaises(TypeError, it.arguments, 1, a=1)
        self.assertEqual((it.adder(1)(2), it.fused(1), it.fused(1.0)), (3, "long", "double"))

    def test_introspection(self):
        self.assertEqual(str(inspect.signature(it.arguments)), "(a, b=2, *rest, c=3, **more)")
        self.assertEqual(it.arguments.__doc__, "Returns them.")
        self.assertTrue(type(it.arguments).__module__.startswith("_cython_"))
        for made in it.arguments, it.counting(1):
            self.assertRaises(TypeError, type(made))

    def test_a_traceback_names_the_function(self):
        try:
            it.fail()
        except ValueError as error:
            last = traceback.extract_tb(error.__traceback__)[-1]
        self.assertEqual((last.name, last.filename[-12:]), ("features.fail", "features.pyx"))

    def test_generators(self):
        generator = it.counting(2)
        self.assertEqual([next(generator) for _ in range(3)], [0, 1, None])
        self.assertEqual(generator.send("sent"), "sent")
        del generator
        self.assertEqual(it.events, ["finally"])

    def test_a_generator_keeps_its_exception_to_itself(self):
        generator = it.handling()
        next(generator)
        self.assertIsNone(sys.exc_info()[1])
        self.assertRaisesRegex(KeyError, "inner", next, generator)

    def test_coroutines(self):
        async def in_python():
            yield 7

        async def main():
            return await it.later(asyncio.sleep(0, 1)), [item async for item in it.stream(2)]

        self.assertEqual(asyncio.run(main()), (2, [0, 1]))
        self.assertEqual(asyncio.run(it.gather(in_python())), [7])
        self.assertRaisesRegex(TypeError, "await", it.later(1).send, None)


class Containers(Case):
    def test_match(self):
        subjects = [[7], (8,), {"key": 9}, it.Shape(3), "text"]
        described = ["sequence of 7", "sequence of 8", "mapping to 9", "triangle", "other"]
        self.assertEqual([it.describe(subject) for subject in subjects], described)

    def test_every_index_gives_what_python_gives(self):
        class Doubling(list):
            def __getitem__(self, index):
                return 2 * index

            def __setitem__(self, index, value):
                self.append(value)

        def outcome(function, *arguments):
            try:
                return function(*arguments)
            except (LookupError, TypeError) as error:
                return type(error)

        def put(container, index, value):
            container[index] = value

        makers = [list, tuple, "".join, dict.fromkeys]
        # For a subclass, Cython's ordinary build adds the length to a negative index.
        for make, index in [*itertools.product(makers, range(-4, 5)), (Doubling, 1)]:
            ours, theirs = make("abc"), make("abc")
            expected = outcome(theirs.__getitem__, index)
            self.assertEqual(outcome(it.get, ours, index), expected)
            if make in (list, tuple):
                typed = it.get_from_list if make is list else it.get_from_tuple
                self.assertEqual(outcome(typed, ours, index), expected)
            self.assertEqual(outcome(it.put, ours, index, 0), outcome(put, theirs, index, 0))
            self.assertEqual(ours, theirs)

    def test_appending(self):
        items = []
        it.append_all(items, range(100))
        self.assertEqual(items, list(range(100)))
        # A list that is being sorted has no room, and notices a change.
        with self.assertRaisesRegex(ValueError, "modified"):
            items.sort(key=lambda item: it.append_all(items, [0]) or item)

    def test_dicts_and_sizes(self):
        self.assertEqual(it.look_up({(1,): 2}, (1,)), (2, 2, 2))
        self.assertRaises(KeyError, it.look_up, {}, 1)
        self.assertRaises(TypeError, it.look_up, {}, [])
        self.assertEqual(it.walk([1], {2: 3}), ([1], [(2, 3)]))
        sized = [], (1,), {1: 1, 2: 2}, {1, 2, 3}, b"1234", bytearray(5), "\u4e2d" * 6
        self.assertEqual(it.sizes(*sized), tuple(range(7)))

    def test_a_bytearray(self):
        data = bytearray(b"ab")
        it.flip(data, -1)
        self.assertEqual(data, b"ac")
        self.assertRaises(IndexError, it.flip, data, 2)

    def test_strings_of_each_kind(self):
        for text in "", "plain", "caf\xe9", "\u4e2d\u6587", "a\U0001f40d", "\0\udc80":
            self.assertEqual(it.characters(text), ([*map(ord, text)], [*reversed(text)]))
            self.assertEqual(it.joined(text, 1), f"{text}-1")
        for length in range(250, 260):
            self.assertEqual(it.joined("x" * length, "y"), "x" * length + "-y")

    def test_large_integers(self):
        self.assertEqual(it.as_integers(-(2**63), 2**64 - 1), (-(2**63), 2**64 - 1))
        self.assertRaises(OverflowError, it.as_integers, 2**63, 0)
        self.assertRaises(OverflowError, it.as_integers, 0, -1)

    def test_the_cpython_package(self):
        shape = it.Shape(1)
        results = it.through_the_c_api([1, 2], {}, weakref.ref(shape), b"a\0b")
        self.assertEqual(results, (1, 2, [1, 2], shape, b"a\0b"))
        self.assertEqual(it.has_key(collections.defaultdict(int)), 0)


class Locks(Case):
    def test_a_nogil_function_waits_for_a_mutex_without_the_gil(self):
        waiter = threading.Thread(target=it.wait_for_lock)
        it.hold_lock(lambda: (waiter.start(), time.sleep(0.05)))
        waiter.join()
        self.assertGreater(it.bump_locked(), 0)


def in_threads(work, rounds=20_000):
    """Calls work(thread, round) in four threads at once, and raises the first error."""
    start, errors = threading.Barrier(4), []

    def run(thread):
        start.wait()
        try:
            for index in range(rounds):
                work(thread, index)
        except Exception as error:
            errors.append(error)

    threads = [threading.Thread(target=run, args=[index]) for index in range(start.parties)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]


@unittest.skipUnless(IS_FREE_THREADED, "it needs a free-threaded build")
class Threads(Case):
    def test_the_gil_is_off(self):
        self.assertFalse(sys._is_gil_enabled())

    def test_a_critical_section_and_a_mutex(self):
        counter, before = it.Counter(), it.bump_locked()
        in_threads(lambda *_: (counter.bump(), it.bump_locked()))
        self.assertEqual((counter.count, it.bump_locked() - before), (80_000, 80_001))

    def test_containers_that_another_thread_changes(self):
        items, table = [[0], [0]], {0: [0]}

        def work(thread, index):
            if thread % 2:
                it.put(items, index % 2, [index])
                table[0] = [index]
            else:
                copies, pairs = it.walk(items, table)
                seen = [*copies, pairs[0][1], it.get(items, 0), it.get_from_dict(table, 0)]
                self.assertEqual({len(item) for item in seen}, {1})

        in_threads(work, 100_000)

    def test_keyword_arguments_that_another_thread_changes(self):
        shape, keywords = it.Shape(1), {"item": [0] * 50}

        def work(thread, index):
            if thread % 2:
                keywords["item"] = [index] * 50
            else:
                self.assertEqual(it.call_with(shape, keywords), 50)

        in_threads(work, 100_000)

    def test_the_attributes_of_one_function(self):
        function = it.adder(1)

        def work(thread, index):
            function.__name__ = f"name {index}"
            function.__dict__ = {"index": index}
            self.assertEqual((function.__name__[:4], len(function.__dict__)), ("name", 1))

        in_threads(work)

    def test_one_generator_gives_each_item_once(self):
        generator, seen = it.counting(10**9), []

        def work(thread, index):
            try:
                seen.append(next(generator))
            except ValueError as error:
                self.assertIn("already executing", str(error))

        in_threads(work)
        self.assertEqual(sorted(seen), list(range(len(seen))))

    @unittest.skipIf(sys.version_info < (3, 14), "PyUnstable_TryIncRef is new in 3.14")
    def test_no_other_thread_can_revive_an_object_in_dealloc(self):
        taken = []

        def take(address):
            taken.append(ctypes.pythonapi.PyUnstable_TryIncRef(ctypes.c_void_p(address)))

        def during_dealloc(address):
            thread = threading.Thread(target=take, args=[address])
            thread.start()
            thread.join()

        it.Mortal(during_dealloc)
        self.assertEqual(taken, [0])


@unittest.skipUnless(hasattr(sys, "gettotalrefcount"), "it needs a debug build")
class Leaks(unittest.TestCase):
    def test_no_test_gains_references(self):
        for cls in Classes, Functions, Containers:
            for name in unittest.defaultTestLoader.getTestCaseNames(cls):
                totals = array.array("q", [0] * 6)
                for index in range(len(totals)):
                    cls(name).debug()
                    gc.collect()
                    getattr(sys, "_clear_internal_caches", sys._clear_type_cache)()
                    totals[index] = sys.gettotalrefcount()
                gains = {after - before for before, after in zip(totals[2:], totals[3:])}
                self.assertIn(0, gains, name)


if __name__ == "__main__":
    faulthandler.dump_traceback_later(300, exit=True)  # ends a deadlock
    gc.freeze()  # so that each collection is quick
    unittest.main()

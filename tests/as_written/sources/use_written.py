"""What the module does. The same cases pass for the full API, which shows that they are right."""

import gc
import importlib
import os
import pickle
import struct
import subprocess
import sys
import unittest
import weakref

import written

LATER = "CLAIMED_VERSION" in os.environ
SINGLE_PHASE = "SINGLE_PHASE" in os.environ
HEAPTYPE = 1 << 9
WORD = struct.calcsize("P")


class Modules(unittest.TestCase):
    def test_the_definition_is_the_authors(self):
        found = written if SINGLE_PHASE else None
        expected = (1, "written", struct.calcsize("l"), 7, found, written)
        self.assertEqual(written.definition(written.Cell), expected)
        self.assertEqual(written.__doc__, "A module.")

    def test_the_definition_of_another_module_can_be_read(self):
        self.assertEqual(written.read_definition(sys), ("sys", -1, 1))
        self.assertIsNone(written.read_definition(type(sys)("plain")))

    def test_a_definition_may_change_between_uses(self):
        names = [written.create_module(it).__name__ for it in (True, False)]
        self.assertEqual(names, ["first", "second"])

    def test_built_in_classes_are_found_at_exit(self):
        code = """if 1:
            import os, written
            class Last:
                def __del__(self, write=os.write, check=written.is_function):
                    write(1, b"%d" % check(lambda: 0))
            last = Last()
        """
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code]), b"1")

    def test_the_kind_of_initialisation_stays(self):
        del sys.modules["written"]
        try:
            again = importlib.import_module("written")
        finally:
            sys.modules["written"] = written
        self.assertEqual(again.Cell is written.Cell, SINGLE_PHASE)
        self.assertIs(again.Point, written.Point)

    def test_the_gil_stays_off(self):
        if "t" in getattr(sys, "abiflags", "") and not (LATER and SINGLE_PHASE):
            self.assertFalse(sys._is_gil_enabled())


class Structs(unittest.TestCase):
    def test_fields_are_reached(self):
        cell, point = written.Cell(), written.Weighted(2)
        cell.x, point.weight, point.tag = 5, 0.5, "a"
        self.assertEqual((cell.x, point.weight, point.tag, (point + point).x), (5, 0.5, "a", 4))
        self.assertIs(weakref.ref(point)(), point)

    def test_items_are_reached(self):
        self.assertEqual(list(written.Row(*range(50))), list(range(50)))

    def test_a_class_without_fields_does_not_grow(self):
        for cls in (written.Bare, written.Barer, *written.empty):
            self.assertEqual(cls.__basicsize__, object.__basicsize__)

        class Mixed(written.Bare, dict):
            pass

        self.assertEqual(Mixed.__mro__, (Mixed, written.Bare, dict, object))
        self.assertIsInstance(pickle.loads(pickle.dumps(written.Bare())), written.Bare)

    def test_a_computed_size_stays(self):
        for cls in (written.Two, *written.computed_with_a_member()):
            self.assertEqual(cls.__basicsize__, object.__basicsize__ + 2 * WORD)

    def test_with_unused_room_a_class_that_has_only_a_dict_is_not_pickled(self):
        if written.Proxy.__dictoffset__ > object.__basicsize__:
            self.assertRaisesRegex(TypeError, "cannot pickle", pickle.dumps, written.Proxy())
        else:
            self.assertIsInstance(pickle.loads(pickle.dumps(written.Proxy())), written.Proxy)

    def test_the_class_of_an_object_can_be_set(self):
        old, new = type("Old", (), {}), type("New", (), {})
        obj = old()
        self.assertIs(written.set_type(obj, new), old)
        self.assertIs(type(obj), new)


class StaticClasses(unittest.TestCase):
    def test_they_name_each_other(self):
        self.assertEqual(written.Weighted.__mro__, (written.Weighted, written.Point, object))
        self.assertEqual(written.Barer.__bases__, (written.Bare,))
        for cls in written.Ruled, written.Retyped:
            self.assertIs(type(cls), written.Meta)
            self.assertEqual(cls.greet(), "hello")

    def test_an_address_may_be_used_before_the_fields_are_assigned(self):
        self.assertEqual(written.Later.__bases__, (written.Late,))
        self.assertEqual(written.Later().greet(), "hello")

    def test_a_base_may_get_its_own_base_late(self):
        self.assertEqual(
            [it.__name__ for it in written.Last.__mro__], ["Last", "Middle", "Proxy", "object"]
        )

    def test_instances_may_have_their_own_doc(self):
        self.assertEqual(written.Proxy().__doc__, "hello")

    def test_they_outlive_a_reference_that_nobody_gave(self):
        reference = written.add_unowned(type(sys)("other"))
        gc.collect()
        self.assertEqual(reference().__name__, "Unowned")

    def test_each_table_of_slots_is_used(self):
        row = written.Row(4, 5)
        self.assertEqual((len(row), row[257], list(row.__await__())), (2, 5, [4, 5]))
        self.assertEqual(bytes(memoryview(row)), struct.pack("2l", 4, 5))

    def test_they_are_immutable(self):
        with self.assertRaises(TypeError):
            written.Point.y = 1

    def test_without_tp_new_they_have_no_instances(self):
        self.assertRaises(TypeError, written.Dotless)

    def test_names(self):
        self.assertEqual(written.Dotless.__qualname__, "Dotless")
        self.assertEqual(written.Dotless.__module__, "builtins")
        self.assertEqual((written.Point.__module__, written.Point.__doc__), ("written", "A point."))

    def test_tp_dict_may_be_filled_before_and_after(self):
        self.assertEqual((written.Dotless.before, written.Dotless.after), (1, True))

    def test_instances_are_freed(self):
        gc.collect()
        before = written.freed()
        for cls in written.Point, written.Weighted, type("Sub", (written.Point,), {}):
            cls(1)
            cycle = cls(2)
            cycle.own = cycle
        del cycle
        gc.collect()
        self.assertEqual(written.freed() - before, 6)

    def test_a_class_needs_a_name(self):
        self.assertRaisesRegex(SystemError, "tp_name", written.ready_faulty, "nameless")

    def test_fields_of_any_class(self):
        for cls in written.Row, written.Cell, type("Sub", (tuple,), {}), int:
            name = cls.__name__ if cls.__flags__ & HEAPTYPE else None
            expected = (name, cls.__basicsize__, cls.__itemsize__, cls.__mro__, dict(vars(cls)))
            self.assertEqual(written.fields_of(cls), expected)


class LaterVersion(unittest.TestCase):
    """Each way in which the heap class differs, and that there is none on 3.8 to 3.15."""

    def test_it_is_a_heap_class_with_its_module_in_its_dict(self):
        self.assertEqual(bool(written.Point.__flags__ & HEAPTYPE), LATER)
        self.assertEqual("__module__" in vars(written.Point), LATER)

    def test_a_subclass_that_had_an_instance_is_never_freed(self):
        sub = type("Sub", (written.Point,), {})
        sub(1)
        reference = weakref.ref(sub)
        del sub
        gc.collect()
        self.assertEqual(reference() is not None, LATER)

    def test_a_name_without_a_dot_is_printed_with_builtins(self):
        self.assertEqual(repr(written.Dotless), f"<class '{'builtins.' * LATER}Dotless'>")

    def test_a_slot_that_is_assigned_after_ready_is_lost(self):
        self.assertEqual(written.repr_is_assigned(), not LATER)

    def test_a_draft_is_a_subclass_of_its_base(self):
        lates = [cls for cls in object.__subclasses__() if repr(cls) == "<class 'written.Late'>"]
        self.assertEqual(len(lates), 2 if LATER else 1)

    def test_a_draft_is_ready(self):
        self.assertEqual(written.ready_faulty("unready"), LATER)

    def test_the_doc_of_instances_hides_that_of_the_class(self):
        self.assertEqual(written.Proxy.__doc__ == "A proxy.", not LATER)

    def test_a_stale_address_cannot_be_readied(self):
        if LATER:
            self.assertRaisesRegex(SystemError, "fields before", written.ready_faulty, "stale")
        else:
            self.assertEqual(type(written.ready_faulty("stale")()).__name__, "Stale")

    def test_a_metaclass_with_tp_new_is_refused(self):
        if LATER:
            self.assertRaisesRegex(TypeError, "tp_new", written.ready_faulty, "metaclass")
        else:
            self.assertEqual(type(written.ready_faulty("metaclass")).__name__, "Maker")

    def test_old_pickle_protocols_still_refuse_a_class_with_tp_new(self):
        self.assertRaises(TypeError, pickle.dumps, written.Point(1), 0)

    def test_tp_vectorcall_cannot_be_set(self):
        self.assertEqual(written.Two() == "vectorcall", not LATER and sys.version_info >= (3, 9))

    if LATER:

        def test_a_circle_of_bases_is_refused(self):
            self.assertRaisesRegex(SystemError, "its own base", written.ready_faulty, "circle")


if __name__ == "__main__":
    unittest.main()

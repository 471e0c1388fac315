"""Py_TPFLAGS_MANAGED_DICT and Py_TPFLAGS_MANAGED_WEAKREF."""

import collections
import copy
import ctypes
import gc
import sys
import unittest
import weakref

import statics

import capi as c
from capi import WORD, api
from support import (
    ALIGN,
    VERSION,
    Case,
    Empty,
    Plain,
    aligned,
    data,
    fill,
    for_each_constructor,
    from_spec,
    library_only,
    managed,
    members,
    special,
    subclass,
)

BOTH = c.MANAGED_DICT | c.MANAGED_WEAKREF
HEADER = object.__basicsize__
# Without a dict of its own, a class leaves the dict of a subclass to that subclass.
WEAK_ONLY = {"flags": c.MANAGED_WEAKREF | c.HAVE_GC, "tp_traverse": api.traverse_type}


def visits(obj, value):
    """How often the traversal of `obj` reaches `value`, directly or through a dict."""
    referents = gc.get_referents(obj)
    referents += [item for found in referents if type(found) is dict for item in found.values()]
    return sum(referent is value for referent in referents)


def own_bytes(obj, start, end):
    return (ctypes.c_ubyte * (end - start)).from_address(id(obj) + start)


class Checks:
    def survives(self, make, memory=lambda obj: []):
        """An instance's attribute and weak reference outlast a write to all its `memory`."""
        obj, calls = make(), []
        obj.name = value = Plain()
        reference = weakref.ref(obj, calls.append)
        for part in memory(obj):
            fill(part)
        self.assertEqual(visits(obj, value), 1)
        self.assertIs(obj.name, value)
        self.assertEqual(weakref.getweakrefs(obj), [reference])
        del obj
        self.assertEqual((reference(), calls), (None, [reference]))

    def collects(self, make):
        def garbage(marker):
            obj = make()
            obj.cycle = obj, marker

        self.dies_with(garbage)


@for_each_constructor(globals())
class HeapClasses(Checks):
    def test_both_work_on_many_bases_and_their_subclasses(self):
        for base in object, Empty, list, dict, float, str, bytearray, self.make(size=-24):
            cls = self.make(base, size=-20, **managed(BOTH))
            for kind in cls, subclass(cls), subclass(cls, __slots__=("a",)), self.make(cls):
                with self.subTest(base=base, kind=kind):
                    self.survives(kind, lambda obj, cls=cls: [data(obj, cls)])

    def test_cycles_through_the_dict_are_collected(self):
        cls = self.make(size=-8, **managed())
        for kind in cls, subclass(cls), self.make(cls, size=-8), self.make(cls, **managed()):
            self.collects(kind)

    def test_each_flag_gives_only_its_own_feature(self):
        with_dict = self.make(**managed())()
        with_dict.name = 1
        self.assertRaises(TypeError, weakref.ref, with_dict)
        weak = self.make(**managed(c.MANAGED_WEAKREF))()
        self.assertIs(weakref.ref(weak)(), weak)
        self.assertRaises(AttributeError, setattr, weak, "name", 1)

    def test_a_subclass_may_add_the_other_feature(self):
        for first, second in (managed(), managed(c.MANAGED_WEAKREF)), (WEAK_ONLY, managed()):
            base = self.make(size=-8, **first)
            cls = self.make(base, size=-8, **second)
            self.survives(cls, lambda obj, kinds=(base, cls): [data(obj, k) for k in kinds])
            self.survives(subclass(base), lambda obj, base=base: [data(obj, base)])

    def test_the_pointers_are_not_type_data(self):
        for size in 1, ALIGN, ALIGN + 1:
            for flags in c.MANAGED_DICT, c.MANAGED_WEAKREF, BOTH:
                cls = self.make(size=-size, **managed(flags))
                self.assertEqual(api.PyType_GetTypeDataSize(cls), aligned(size))
        self.assertEqual(api.PyType_GetTypeDataSize(self.make(**managed(BOTH))), 0)

    def test_a_dict_that_exists_early_outlasts_clearing_the_data(self):
        cls = self.make(size=-8, **managed())

        def garbage(marker):
            obj = cls()
            obj.marker = marker
            fill(data(obj, cls), 0)
            self.assertIs(obj.marker, marker)

        self.dies_with(garbage)

    @unittest.skipIf(
        VERSION >= (3, 13) and hasattr(sys, "gettotalrefcount"),
        "a debug build asserts that its own inline values are aligned",
    )
    def test_pointers_after_an_odd_size_are_aligned(self):
        for size in range(HEADER + 1, HEADER + WORD + 2):
            cls = self.make(size=size, **managed(BOTH))
            self.survives(cls, lambda obj, size=size: [own_bytes(obj, HEADER, size)])
            if VERSION < (3, 12):
                offsets = cls.__dictoffset__, cls.__weakrefoffset__, cls.__basicsize__
                start = -(-size // WORD) * WORD
                self.assertEqual(offsets, (start, start + WORD, start + 2 * WORD))

    def test_a_struct_may_embed_the_struct_of_a_managed_base(self):
        base = self.make(size=HEADER + 8, **managed(BOTH))
        for size in HEADER + 8, HEADER + 16, HEADER + 64:
            cls = self.make(base, size=size)
            for kind in cls, subclass(cls):
                self.survives(kind, lambda obj, size=size: [own_bytes(obj, HEADER, size)])
        self.collects(cls)
        self.refuses(TypeError, "small", self.make, base, size=HEADER + 4)

    def test_a_struct_on_a_python_base_keeps_clear_of_its_pointers(self):
        for size in HEADER + WORD, HEADER + 2 * WORD, HEADER + 64:
            cls = self.make(Plain, size=size)
            for kind in cls, subclass(cls):
                self.survives(kind, lambda obj, size=size: [own_bytes(obj, HEADER, size)])
            self.collects(cls)

    def test_a_struct_may_end_where_a_python_bases_weak_list_does(self):
        start = Exception.__basicsize__
        cls = self.make(subclass(Exception), size=start + WORD)
        self.survives(cls, lambda obj: [own_bytes(obj, start, start + WORD)])

    def test_the_size_of_a_python_base_with_slots_after_its_pointers_adds_nothing(self):
        base = subclass(Plain, __slots__=("kept",))
        cls = self.make(base, size=base.__basicsize__)
        self.assertEqual(cls.__basicsize__, base.__basicsize__)
        obj = cls()
        obj.kept, obj.attribute = 1, 2
        twin = copy.copy(obj)
        self.assertEqual((twin.kept, twin.attribute), (1, 2))

    def test_the_gc_allocators_leave_the_pointers_empty(self):
        allocate = c.function("PyType_GenericAlloc", api.allocate_gc)
        fixed = self.make(size=-8, **managed(BOTH))
        self.survives(lambda: allocate(fixed, -1))
        items = {"size": HEADER + 2 * WORD, "itemsize": 3}
        at_end = self.make(**items, **managed(BOTH | c.ITEMS_AT_END))
        self.survives(lambda: allocate(at_end, 5))
        at_offset = self.make(**items, **managed())
        self.collects(lambda: allocate(at_offset, 5))

    def test_python_bases(self):
        for base in Plain, subclass(list), subclass(object, __slots__=("__dict__", "__weakref__")):
            cls = self.make(base, size=-8, **managed(BOTH))
            for kind in cls, subclass(cls), self.make(base, size=-8):
                with self.subTest(base=base, kind=kind):
                    self.survives(kind)
                    self.collects(kind)

    def test_attributes_are_visited_once_before_and_after_the_dict_is_made(self):
        # 3.11 and later keep the attributes of such classes without a dict at first.
        for cls in self.make(Plain, **managed()), subclass(self.make(Plain, **managed())):
            obj = cls()
            obj.a, obj.b, obj.c = values = Plain(), Plain(), Plain()
            del obj.a
            self.assertEqual([visits(obj, value) for value in values], [0, 1, 1])
            self.assertEqual(list(vars(obj)), ["b", "c"])
            self.assertEqual([visits(obj, value) for value in values], [0, 1, 1])

    def test_a_python_subclass_adds_a_dict_that_is_visited_once(self):
        cls = subclass(self.make(**WEAK_ONLY))
        self.survives(cls)
        self.collects(cls)

    def test_clearing_drops_the_attributes_and_leaves_a_usable_object(self):
        for cls in self.make(**managed()), self.make(Plain, **managed()), Plain:
            obj = cls()
            api.PyObject_ClearManagedDict(obj)
            obj = cls()
            obj.name = Plain()
            reference = weakref.ref(obj.name)
            api.PyObject_ClearManagedDict(obj)
            self.assertEqual((reference(), hasattr(obj, "name")), (None, False))

    def test_the_visitor_gets_its_argument_and_its_status_is_returned(self):
        seen = []
        kind = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)
        visitor = kind(lambda _, argument: seen.append(argument) or 7)
        obj = api.PyType_GenericAlloc(self.make(size=-8, **managed()), 0)
        self.assertEqual((api.PyObject_VisitManagedDict(obj, visitor, 5), seen), (0, []))
        obj.a, obj.b = [], []
        self.assertEqual((api.PyObject_VisitManagedDict(obj, visitor, 5), seen), (7, [5]))

    @library_only
    def test_a_dict_that_is_not_managed_is_left_alone(self):
        obj = self.make(size=-WORD, tp_members=members(special("__dictoffset__", 0)))()
        obj.name = 1
        self.assertEqual(api.PyObject_VisitManagedDict(obj, None, None), 0)
        if VERSION < (3, 12):
            api.PyObject_ClearManagedDict(obj)
        self.assertEqual(obj.name, 1)

    def test_a_dealloc_of_its_own_releases_the_dict(self):
        obj = self.make(tp_dealloc=api.dealloc_managed, **managed())()
        obj.name = Plain()
        reference = weakref.ref(obj.name)
        del obj
        self.assertIsNone(reference())

    def test_a_dict_on_bases_with_items(self):
        for base, values in (
            (tuple, [(), (1, 2, 3)]),
            (int, [0, -(1 << 70)]),
            (bytes, [b"", b"abc"]),
        ):
            cls = self.make(base, **managed())
            for kind in cls, subclass(cls):
                for value in values:
                    obj = kind(value)
                    obj.name = marker = Plain()
                    self.assertEqual((obj, visits(obj, marker)), (value, 1))
            self.collects(lambda cls=cls, values=values: cls(values[1]))

    def test_weak_references_on_a_tuple_need_3_12(self):
        if VERSION < (3, 12):
            self.refuses(
                SystemError, "tests.C 3.12 ITEMS_AT_END", self.make, tuple, **managed(BOTH)
            )
        else:
            self.survives(self.make(tuple, **managed(BOTH)))

    def test_items_at_the_end_follow_the_pointers(self):
        cls = self.make(size=HEADER + 2 * WORD, itemsize=8, **managed(BOTH | c.ITEMS_AT_END))

        def items(obj):
            return [(ctypes.c_ubyte * 24).from_address(api.PyObject_GetItemData(obj))]

        for kind in cls, subclass(cls), self.make(cls, size=-8):
            self.survives(lambda kind=kind: api.PyType_GenericAlloc(kind, 3), items)

    def test_the_flags_need_gc(self):
        for name, flag in ("DICT", c.MANAGED_DICT), ("WEAKREF", c.MANAGED_WEAKREF):
            self.refuses(SystemError, f"tests.C MANAGED_{name} HAVE_GC", self.make, flags=flag)

    def test_gc_may_be_inherited_but_not_with_gc_slots(self):
        self.survives(self.make(self.make(**managed()), flags=c.MANAGED_WEAKREF))
        for given in {"tp_traverse": api.traverse_managed}, {"tp_clear": api.clear_managed}:
            self.refuses(SystemError, "HAVE_GC", self.make, list, flags=c.MANAGED_DICT, **given)

    def test_a_flag_and_an_offset_exclude_each_other(self):
        for flag, name in (c.MANAGED_DICT, "__dictoffset__"), (8, "__weaklistoffset__"):
            words, offset = f"tests.C MANAGED {name}", {"tp_members": members(special(name, 0))}
            self.refuses(TypeError, words, self.make, size=-WORD, **offset, **managed(flag))
            self.refuses(TypeError, words, self.make, self.make(size=-8, **offset), **managed(flag))
            self.refuses(TypeError, words, self.make, self.make(**managed(flag)), size=-8, **offset)

    def test_built_in_bases_with_their_own_pointer_are_refused(self):
        for base, flag in (Exception, 16), (type, 16), (set, 8), (collections.deque, 8):
            self.refuses(TypeError, "tests.C combined", self.make, base, **managed(flag))

    def test_a_managed_base_and_a_python_base(self):
        cls = self.make(size=-8, **managed(BOTH))
        for bases in (cls, Plain), (Plain, cls):
            self.survives(subclass(*bases), lambda obj: [data(obj, cls)])


@unittest.skipUnless(hasattr(statics, "plain"), "the limited API has no static classes")
class StaticClasses(Checks, Case):
    def test_weak_references_are_managed(self):
        base = statics.plain(object, c.HAVE_GC | c.MANAGED_WEAKREF, HEADER + 3)
        derived = statics.plain(base, 0, HEADER + 40)
        for cls, size in (base, 3), (statics.plain(base), 3), (derived, 40):
            obj, calls = cls(), []
            reference = weakref.ref(obj, calls.append)
            fill(own_bytes(obj, HEADER, HEADER + size))
            del obj
            self.assertEqual(calls, [reference])
        self.survives(subclass(derived), lambda obj: [own_bytes(obj, HEADER, HEADER + 40)])

    @library_only
    def test_a_base_is_readied_with_its_subclass(self):
        base = statics.plain(object, c.HAVE_GC | c.MANAGED_WEAKREF, HEADER + 8, 0, False)
        cls = from_spec(base, size=HEADER + 32)
        self.survives(subclass(cls), lambda obj: [own_bytes(obj, HEADER, HEADER + 32)])

    def test_the_metaclass_need_not_be_ready(self):
        self.assertIs(type(statics.with_metaclass()).__base__, type)

    def test_a_hand_made_heap_class_keeps_clear_of_its_bases_weak_list(self):
        base = from_spec(size=HEADER + WORD, **WEAK_ONLY)
        cls = statics.by_hand(base, c.HAVE_GC | c.MANAGED_DICT, HEADER + 64, api.traverse_managed)
        self.survives(cls, lambda obj: [own_bytes(obj, HEADER, HEADER + 64)])

    def test_the_dict_of_a_hand_made_heap_class_is_visited(self):
        obj = statics.by_hand(object, c.HAVE_GC | c.MANAGED_DICT, HEADER, api.traverse_managed)()
        obj.name = value = Plain()
        self.assertEqual(visits(obj, value), 1)

    def test_readying_twice_changes_nothing(self):
        cls = statics.plain(object, c.HAVE_GC | c.MANAGED_WEAKREF)
        before = cls.__basicsize__, cls.__weakrefoffset__
        self.assertEqual(api.PyType_Ready(cls), 0)
        self.assertEqual((cls.__basicsize__, cls.__weakrefoffset__), before)

    def test_a_class_without_the_flags_is_left_as_it_is(self):
        cls = statics.plain(object, 0, HEADER + 3)
        found = cls.__basicsize__, cls.__dictoffset__, cls.__weakrefoffset__
        self.assertEqual(found, (HEADER + 3, 0, 0))

    def test_the_flag_needs_gc(self):
        if (3, 12) <= VERSION < (3, 15):
            self.skipTest("PyType_Ready is the interpreter's own, which does not check this")
        self.refuses(SystemError, "Static HAVE_GC", statics.plain, object, c.MANAGED_WEAKREF)

    def test_the_flag_and_an_inherited_offset_exclude_each_other(self):
        self.refuses(TypeError, "Static", statics.plain, set, c.MANAGED_WEAKREF)

    def test_a_managed_dict_needs_a_heap_class(self):
        self.refuses(SystemError, "Static", statics.plain, object, c.HAVE_GC | c.MANAGED_DICT)

    def test_instantiation_can_be_disallowed(self):
        cls = statics.plain(list, c.DISALLOW_INSTANTIATION)
        self.assertNotIn("__new__", vars(cls))
        self.assertRaises(TypeError, cls)

"""SEP 200: providers, consumers and the shared metaclass."""

import abc
import collections.abc
import ctypes
import enum
import gc
import sys
import types
import unittest
import unittest.mock

import consumer
import second
import statics

import capi as c
from capi import WORD, api
from support import (
    REFERENCE,
    VERSION,
    Case,
    Empty,
    Plain,
    custom,
    data,
    fill,
    from_extras,
    from_slots,
    from_spec,
    slots,
    subclass,
)

EMPTY, SKIP, A, B, C = 0, 1, 0x01000103, 0x01000203, 0x01000303
LARGEST = (1 << 8 * WORD) - 1
other = c.bind(second)


def provider(*pairs, **fields):
    return from_extras(tp_custom_slots=custom(*pairs), **fields)


def table(cls):
    return consumer.table(cls())


class Consumers(Case):
    def test_a_slot_is_found_whatever_position_is_expected(self):
        obj = provider((SKIP, 9), (A, 10), (B, 20))()
        for expected in 0, 1, 2, 3, -1, sys.maxsize, -sys.maxsize - 1:
            found = [consumer.find(obj, key, expected) for key in (A, B, C, SKIP, EMPTY)]
            self.assertEqual(found, [10, 20, None, None, None])

    def test_an_address_is_an_id(self):
        key = id(Plain)
        self.assertEqual(consumer.find(provider((key, -5))(), key, 0), -5)

    def test_an_empty_table_still_supports_the_protocol(self):
        self.assertEqual((table(provider()), consumer.find(provider()(), A, 0)), ([], None))

    def ordinary(self, *objects):
        provider((A, 10))
        for obj in objects:
            for each in obj, type(obj):
                self.assertIsNone(consumer.table(each))
                self.assertIsNone(consumer.find(each, A, 0))

    def test_ordinary_objects_have_no_slots(self):
        self.ordinary(1, True, 1.5, "", b"", (), [], {}, set(), None, len, sys, object(), Plain())
        self.ordinary(subclass(abc.ABC)(), collections.UserList(), collections.abc.Sized)
        self.ordinary(enum.Enum("E", "a").a, enum.IntFlag("F", "a").a)
        self.ordinary(ctypes.c_int(), c.PySlot(), c.Value(), (ctypes.c_int * 2)(), ctypes.memmove)

    def test_numpy_objects_have_no_slots(self):
        try:
            import numpy
        except ImportError:
            self.skipTest("NumPy is not installed")
        self.ordinary(numpy.zeros(2), numpy.dtype("f8"), numpy.float64(1), numpy.add)

    def test_another_large_metaclass_is_not_mistaken(self):
        name = "_extensibletype.extensibletype_v1"
        for fields in {}, {"tp_token": 0x1000}, {"module": sys}, {"name": name}:
            meta = from_spec(type, size=-256, **fields)
            cls = from_spec(metaclass=meta)
            fill(data(cls, meta))
            self.ordinary(cls(), subclass(meta)("Sub", (), {})())

    def test_the_slots_belong_to_instances_and_not_to_the_class(self):
        self.ordinary(provider((A, 10)), api.PyExtensibleType_Import())


class HeapClasses(Case):
    def test_the_table_is_copied(self):
        given = custom((A, 10), (SKIP, 0), (SKIP, 0), (B, 20))
        before = bytes(given)
        cls = from_extras(tp_custom_slots=given)
        self.assertEqual(bytes(given), before)
        ctypes.memset(given, 0xDD, len(before))
        self.assertEqual(table(cls), [(A, 10), (SKIP, 0), (SKIP, 0), (B, 20)])

    def test_the_parents_slots_come_first_and_the_child_overrides(self):
        parent = provider((SKIP, 0), (A, 10), (B, 20))
        child = provider((C, 30), (A, 11), bases=parent)
        self.assertEqual(table(child), [(SKIP, 0), (B, 20), (C, 30), (A, 11)])
        self.assertEqual(table(parent), [(SKIP, 0), (A, 10), (B, 20)])

    def test_every_constructor_hands_the_table_down(self):
        parent = provider((A, 10))
        for make in from_spec, from_slots, from_extras, subclass:
            self.assertEqual(table(make(make(parent))), [(A, 10)])

    def test_a_provider_may_extend_an_opaque_base(self):
        cls = provider((A, 10), bases=list, size=-8)
        obj = cls([1])
        fill(data(obj, cls))
        self.assertEqual((obj, consumer.table(obj)), ([1], [(A, 10)]))

    def test_a_malformed_table_is_refused_and_leaves_no_class(self):
        base = subclass(object)
        repeated = (B, 1), (A, 1), (C, 1), (A, 2)
        self.refuses(SystemError, f"tests.C {A} once", provider, *repeated, bases=base)
        if WORD > 4:
            self.refuses(
                SystemError, f"tests.C {2**32 + 1} 32", provider, (2**32 + 1, 0), bases=base
            )
        self.assertEqual(base.__subclasses__(), [])
        self.assertEqual(table(provider((2**32 - 1, 1))), [(2**32 - 1, 1)])

    def test_the_slot_is_given_once_and_is_not_null(self):
        words = "tests.C SlotShim_tp_custom_slots"
        self.refuses(SystemError, f"{words} NULL", from_extras, tp_custom_slots=None)
        again = slots(tp_custom_slots=custom())
        self.refuses(SystemError, f"{words} once", provider, slot_subslots=again)

    def test_a_given_metaclass_must_derive_from_the_shared_one(self):
        shared = api.PyExtensibleType_Import()
        self.assertIs(type(provider(metaclass=type)), shared)
        derived = from_spec(shared, size=-64)
        cls = provider((A, 10), metaclass=derived)
        fill(data(cls, derived))
        self.assertEqual((type(cls), table(cls)), (derived, [(A, 10)]))
        for wrong in subclass(type), 1.5:
            self.refuses(TypeError, "tests.C PyExtensibleType_Import", provider, metaclass=wrong)
        self.refuses(TypeError, "conflict", provider, bases=subclass(type)("Base", (), {}))

    def test_a_class_and_its_derived_metaclass_are_collected(self):
        def make(marker):
            meta = subclass(api.PyExtensibleType_Import())
            meta.cls = provider((A, 10), metaclass=meta)
            meta.cls.marker = marker

        self.dies_with(make)

    def test_a_class_visits_and_releases_its_metaclass_once(self):
        shared = api.PyExtensibleType_Import()
        for meta in shared, subclass(shared), from_spec(shared):
            gc.collect()
            before = sys.getrefcount(meta)
            self.assertEqual(gc.get_referents(provider(metaclass=meta)).count(meta), 1)
            gc.collect()
            self.assertEqual(sys.getrefcount(meta), before)


class PythonClasses(Case):
    def test_the_table_is_there_when_init_subclass_runs(self):
        seen = []
        hook = classmethod(lambda cls, **keywords: seen.append((table(cls), keywords)))
        base = subclass(provider((A, 10)), __init_subclass__=hook)
        type(base)("Sub", (base,), {"__customslots__": {B: 20}}, key=1)
        self.assertEqual(seen, [([(A, 10), (B, 20)], {"key": 1})])

    def test_several_bases_are_merged_and_the_first_wins(self):
        left, right = provider((SKIP, 0), (A, 10)), provider((SKIP, 0), (A, 11), (B, 20))
        self.assertEqual(table(subclass(Plain, left, right)), [(SKIP, 0), (A, 10), (B, 20)])
        self.assertEqual(table(subclass(right, left)), [(SKIP, 0), (A, 11), (B, 20)])

    def test_an_override_in_a_diamond_follows_the_mro(self):
        top = provider((SKIP, 0), (A, 10), (B, 20))
        left, right = subclass(top), provider((A, 11), bases=top)
        self.assertEqual(table(subclass(left, right)), [(SKIP, 0), (A, 11), (B, 20)])
        bottom = subclass(left, right, __customslots__={A: 12})
        self.assertEqual(table(bottom), [(SKIP, 0), (B, 20), (A, 12)])

    def test_derived_metaclasses_hand_the_table_down(self):
        shared, base = api.PyExtensibleType_Import(), provider((A, 10))
        metas = [subclass(shared), subclass(shared, mro=lambda cls: type.mro(cls))]
        metas += [type("Meta", pair, {}) for pair in ((abc.ABCMeta, shared), (shared, abc.ABCMeta))]
        for meta in metas:
            cls = meta("Sub", (base,), {"__customslots__": {B: 20}})
            self.assertEqual(table(cls), [(A, 10), (B, 20)])

    def test_the_next_metaclass_in_line_is_called(self):
        seen = []
        methods = {
            "mro": lambda cls: [cls, Empty, object],
            "__init__": lambda cls, name, *_, **keywords: seen.append((name, keywords)),
        }
        meta = subclass(api.PyExtensibleType_Import(), subclass(type, **methods))
        cls = meta("Sub", (), {})
        self.assertEqual((cls.__mro__, seen), ((cls, Empty, object), [("Sub", {})]))
        for name in methods:
            meta = subclass(
                api.PyExtensibleType_Import(), subclass(type, **{name: lambda *_: 1 / 0})
            )
            self.assertRaises(ZeroDivisionError, meta, "Sub", (), {})

    def test_own_entries_are_a_dict_or_pairs(self):
        base = provider((A, 10), (B, 20))
        for given in {A: 11, C: -1}, [(A, 11), [C, -1]], ((A, 11), (C, LARGEST)):
            cls = subclass(base, __customslots__=given)
            for kind in cls, subclass(cls):
                self.assertEqual(table(kind), [(B, 20), (A, 11), (C, -1)])

    def test_the_metaclass_alone_makes_a_provider(self):
        shared = api.PyExtensibleType_Import()
        self.assertEqual(table(shared("Sub", (), {})), [])
        self.assertEqual(table(shared("Sub", (), {"__customslots__": {A: 1}})), [(A, 1)])

    def test_malformed_entries_are_refused(self):
        base = provider()

        def make(given):
            subclass(base, __customslots__=given)

        for given in None, 5, "ab", [A], [(A,)], [(A, 1, 2)], {"a": 1}, {A: 1.5}, {(A, 1)}:
            self.refuses(TypeError, "Sub __customslots__ pairs", make, given)
        for given in {-1: 1}, {LARGEST + 1: 1}, {A: LARGEST + 1}:
            self.refuses(ValueError, "Sub __customslots__ uintptr_t", make, given)
        self.refuses(ValueError, f"Sub __customslots__ {A} once", make, [(A, 1), (A, 2)])
        self.refuses(ValueError, "Sub __customslots__ unused", make, {EMPTY: 1})
        gc.collect()
        self.assertEqual(base.__subclasses__(), [])

    def test_a_table_never_changes(self):
        cls = subclass(provider((A, 10)), __customslots__={B: 20})
        cls.__customslots__ = {B: 21}
        cls.__bases__ = (provider((C, 30)),)
        cls.mro()
        type(cls).__init__(cls, "Sub", (), {})
        self.assertEqual(table(cls), [(A, 10), (B, 20)])


class Registry(Case):
    def setUp(self):
        super().setUp()
        patch = unittest.mock.patch.dict(sys.modules)
        patch.start()
        self.addCleanup(patch.stop)
        sys.modules.pop("_extensibletype", None)

    def test_the_first_provider_registers_the_metaclass_for_all(self):
        shared = other.PyExtensibleType_Import()
        self.assertIs(sys.modules["_extensibletype"].extensibletype_v1, shared)
        self.assertIs(api.PyExtensibleType_Import(), shared)
        self.assertEqual((shared.__module__, shared.__base__), ("_extensibletype", type))
        if VERSION >= (3, 10):
            self.assertRaises(TypeError, setattr, shared, "mro", None)

    def test_classes_of_two_providers_can_be_combined(self):
        given = slots(tp_name="second.C", tp_flags=c.BASETYPE, tp_custom_slots=custom((B, 20)))
        cls = subclass(provider((A, 10)), other.SlotShim_TypeFromSlots(given, -1))
        self.assertEqual(table(cls), [(A, 10), (B, 20)])

    def test_the_metaclass_outlasts_its_entry_in_sys_modules(self):
        with unittest.mock.patch.dict(sys.modules):
            base = provider((A, 10))
        self.assertNotIn("_extensibletype", sys.modules)
        self.assertEqual(table(provider((B, 20), bases=base)), [(A, 10), (B, 20)])
        del sys.modules["_extensibletype"]
        self.assertIs(other.PyExtensibleType_Import(), type(base))
        self.assertIs(sys.modules["_extensibletype"].extensibletype_v1, type(base))

    def test_an_existing_module_is_used(self):
        module = sys.modules["_extensibletype"] = types.ModuleType("_extensibletype")
        self.assertIs(type(provider()), module.extensibletype_v1)

    def test_something_else_under_the_name_is_refused(self):
        words = "_extensibletype.extensibletype_v1"
        for impostor in None, type, from_spec(type, size=-64), subclass(type(provider())):
            sys.modules["_extensibletype"].extensibletype_v1 = impostor
            self.refuses(TypeError, words, api.PyExtensibleType_Import)
            self.refuses(TypeError, words, provider)
        sys.modules["_extensibletype"] = Plain()
        self.refuses(TypeError, words, api.PyExtensibleType_Import)


@unittest.skipUnless(hasattr(statics, "extensible"), "the limited API has no static classes")
class StaticClasses(Case):
    def make(self, *pairs, base=object, spare=0):
        given = custom(*pairs, *[(EMPTY, 0)] * spare)
        return statics.extensible(base, c.address(given), len(pairs), len(pairs) + spare)

    def test_a_static_class_gets_the_shared_metaclass(self):
        cls = self.make((A, 10), (B, 20), spare=2)
        self.assertIs(type(cls), other.PyExtensibleType_Import())
        self.assertEqual(table(cls), [(A, 10), (B, 20)])
        self.assertEqual(table(statics.extensible(object, 0, 0, 0)), [])

    def test_the_parents_slots_come_first_and_the_child_overrides(self):
        parent = self.make((SKIP, 0), (A, 10), (B, 20))
        child = self.make((A, 11), (C, 30), base=parent, spare=2)
        self.assertEqual(table(child), [(SKIP, 0), (B, 20), (A, 11), (C, 30)])
        self.assertEqual(table(self.make(base=child, spare=4)), table(child))
        self.assertEqual(table(parent), [(SKIP, 0), (A, 10), (B, 20)])

    def test_heap_classes_inherit_from_a_static_class(self):
        parent = self.make((A, 10))
        self.assertEqual(table(subclass(parent)), [(A, 10)])
        self.assertEqual(table(provider((B, 20), bases=parent)), [(A, 10), (B, 20)])

    def test_a_table_that_is_too_small_is_refused_and_unchanged(self):
        parent, given = self.make((A, 10), (B, 20)), custom((C, 30), (EMPTY, 0))
        before, place = bytes(given), c.address(given)
        for arguments, sizes in (
            ((parent, place, 1, 2), "2 entries, not 3"),
            ((object, place, 2, 1), "1 entries, not 2"),
            ((object, place, -1, 1), "1 entries, not -1"),
            ((object, 0, 1, 1), "0 entries, not 1"),
        ):
            with self.assertRaisesRegex(SystemError, f"statics.Static: .* {sizes};"):
                statics.extensible(*arguments)
        self.assertEqual((bytes(given), parent.__subclasses__()), (before, []))

    def test_a_malformed_table_is_refused(self):
        self.refuses(SystemError, f"Static {A} once", self.make, (A, 1), (A, 2))
        self.refuses(SystemError, "Static unused", self.make, (EMPTY, 0), (A, 2))

    def test_the_base_must_be_ready(self):
        base = statics.plain(object, 0, 0, 0, False)
        ctypes.c_void_p.from_address(base + object.__basicsize__ - WORD).value = id(type)
        self.refuses(SystemError, "Static ready", self.make, base=c.borrow(base))

    def test_a_static_subclass_that_poses_as_a_heap_class_is_refused(self):
        # As Cython readies its classes.
        base = self.make((A, 10))
        gc.disable()
        self.addCleanup(gc.enable)
        self.refuses(TypeError, "PyExtensibleType_Ready", statics.plain, base, 1 << 9)

    def test_a_plain_static_subclass_is_refused(self):
        self.refuses(TypeError, "PyExtensibleType_Ready", statics.plain, self.make((A, 10)))


def is_cached(cls):
    """Whether CPython's attribute cache serves the class. 3.10 and 3.11 cache every class."""
    if VERSION >= (3, 12):
        return bool(ctypes.pythonapi.PyUnstable_Type_AssignVersionTag(ctypes.py_object(cls)))
    return VERSION >= (3, 10) or bool(cls.__flags__ & 1 << 18)


class AttributeCache(Case):
    def test_it_serves_classes_with_custom_slots(self):
        base = provider((A, 10))
        classes = [base, subclass(base), subclass(Plain, base), from_extras(base)]
        # At floor 3.15 the other constructors are the interpreter's own.
        classes += [] if REFERENCE else [from_spec(base), from_slots(base)]
        self.assertEqual([is_cached(cls) for cls in classes], [True] * len(classes))

    def sees_changes(self, cls, owner):
        for value in range(3):
            owner.changing = value
            self.assertEqual([cls().changing for _ in range(100)], [value] * 100)

    def test_a_change_to_any_ancestor_is_seen(self):
        base, mixin = provider((A, 10)), subclass(object)
        cls = subclass(subclass(base, mixin))
        for owner in mixin, base, cls:
            self.sees_changes(cls, owner)

    def test_a_change_to_a_new_base_is_seen(self):
        base = provider((A, 10))
        first, second = subclass(base), subclass(base)
        cls = subclass(first)
        self.sees_changes(cls, first)
        cls.__bases__ = (second,)
        self.sees_changes(cls, second)

    @unittest.skipIf((3, 10) <= VERSION < (3, 14), "these versions decide without the library")
    def test_it_stays_off_where_the_order_has_a_class_that_is_no_ancestor(self):
        stranger, shared = subclass(object, __slots__=()), api.PyExtensibleType_Import()
        earlier = subclass(shared, mro=lambda cls: [*shared.mro(cls)[:-1], stranger, object])
        later = subclass(shared, subclass(type, mro=lambda cls: [stranger, *type.mro(cls)]))
        for meta in earlier, later:
            cls = meta("C", (), {})
            self.assertFalse(is_cached(cls))
            self.sees_changes(cls, stranger)

    def test_it_serves_a_derived_metaclass_that_leaves_the_order_alone(self):
        meta = subclass(api.PyExtensibleType_Import(), subclass(type))
        self.assertTrue(is_cached(meta("C", (), {})))

    @unittest.skipIf((3, 10) <= VERSION < (3, 14), "these versions decide without the library")
    def test_a_change_is_seen_after_new_bases_were_refused(self):
        root = subclass(object)
        sibling, base = subclass(root), api.PyExtensibleType_Import()("Base", (root,), {})
        cls = subclass(sibling, base)
        self.sees_changes(cls, base)
        with self.assertRaisesRegex(TypeError, "MRO"):
            base.__bases__ = (sibling,)
        self.sees_changes(cls, base)

"""PEP 697: sizes, items and members."""

import ctypes
import gc
import weakref

import capi as c
from capi import WORD, api
from support import (
    ALIGN,
    REFERENCE,
    Case,
    Empty,
    Plain,
    aligned,
    data,
    data_offset,
    fill,
    for_each_constructor,
    from_slots,
    from_spec,
    library_only,
    member,
    members,
    spec,
    special,
    subclass,
)

HEAD = object.__basicsize__
VARIABLE = {"size": HEAD + WORD, "itemsize": WORD}
GC = {"flags": c.HAVE_GC, "tp_traverse": api.traverse_type}


def items(obj, count):
    return (ctypes.c_ubyte * (count * WORD)).from_address(api.PyObject_GetItemData(obj))


@for_each_constructor(globals())
class Sizes:
    def test_extra_size_follows_the_aligned_base(self):
        for extra in 1, ALIGN - 1, ALIGN, ALIGN + 1, 1000:
            cls = self.make(list, size=-extra)
            self.assertEqual(cls.__basicsize__, aligned(list.__basicsize__) + aligned(extra))
            self.assertEqual(data_offset(cls(), cls), aligned(list.__basicsize__))
            self.assertEqual(api.PyType_GetTypeDataSize(cls), aligned(extra))

    def test_zero_size_inherits_without_aligning(self):
        cls = self.make(self.make(size=HEAD + 3))
        self.assertEqual(cls.__basicsize__, HEAD + 3)
        self.assertEqual(api.PyType_GetTypeDataSize(cls), 0)

    def test_each_class_in_a_chain_has_zeroed_data_of_its_own(self):
        first = self.make(size=-3)
        second = self.make(first, size=-40)
        obj = subclass(second)()
        fill(data(obj, first))
        self.assertEqual(bytes(data(obj, second)), bytes(aligned(40)))
        during_gc = api.PyObject_GetTypeData_DuringGC(obj, second)
        self.assertEqual(during_gc - id(obj), first.__basicsize__)

    def test_data_follows_the_best_base_not_the_first(self):
        cls = self.make((Empty, list), size=-8)
        self.assertIs(cls.__base__, list)
        self.assertEqual(data_offset(cls(), cls), aligned(list.__basicsize__))

    def test_a_base_with_only_a_dict_is_not_the_best(self):
        solid = subclass(object, __slots__=("a", "__dict__"))
        self.assertIs(self.make((Plain, solid), size=-8).__base__, solid)
        self.assertIs(self.make((Plain, subclass(object)), size=-8).__base__, Plain)

    def test_a_metaclass_cannot_lie_about_the_size(self):
        liar = subclass(type, __basicsize__=0, __itemsize__=0, __base__=None, __flags__=0)
        cls = self.make(liar("Base", (list,), {"__slots__": ()}), size=-8)
        self.assertEqual(cls.__basicsize__, 0)
        self.assertEqual(data_offset(cls(), cls), aligned(list.__basicsize__))

    def test_items_at_a_fixed_offset_cannot_be_extended(self):
        for base in tuple, int, bytes, subclass(tuple), self.make(**VARIABLE):
            self.refuses(SystemError, "tests.C ITEMS_AT_END", self.make, base, size=-8)

    def test_type_can_be_extended_and_is_not_modified(self):
        flags = type.__flags__ & ~(1 << 19)
        for base in type, subclass(type), self.make(type, size=-8):
            meta = self.make(base, size=-24)
            self.assertEqual(meta.__itemsize__, type.__itemsize__)
            cls = meta("Slotted", (), {"__slots__": ("a", "b")})
            fill(data(cls, meta))
            first = c.Member.from_address(api.PyObject_GetItemData(cls))
            self.assertEqual(first.name, b"a")
        self.assertEqual(type.__flags__ & ~(1 << 19), flags)

    def test_either_class_may_declare_items_at_end(self):
        for on_base, on_class in (c.ITEMS_AT_END, 0), (0, c.ITEMS_AT_END):
            cls = self.make(self.make(flags=on_base, **VARIABLE), size=-8, flags=on_class)
            obj = api.PyType_GenericAlloc(cls, 3)
            self.assertEqual(cls.__itemsize__, WORD)
            self.assertTrue(cls.__flags__ & c.ITEMS_AT_END)
            self.assertEqual(api.PyObject_GetItemData(obj) - id(obj), cls.__basicsize__)
            self.assertEqual(api.PyObject_GetItemData_DuringGC(obj) - id(obj), cls.__basicsize__)

    def test_zero_size_may_set_or_inherit_the_item_size(self):
        base = self.make(**VARIABLE)
        self.assertEqual(self.make(base).__itemsize__, WORD)
        self.assertEqual(self.make(base, itemsize=3).__itemsize__, 3)

    def test_items_and_dict_both_survive_in_subclasses(self):
        python = subclass(self.make(flags=c.ITEMS_AT_END, **VARIABLE))
        extended = self.make(python, size=-8)
        total = self.make(python, size=python.__basicsize__ + WORD)
        for cls in python, subclass(python), self.make(python), extended, subclass(extended), total:
            for count in 0, 1, 5:
                obj = api.PyType_GenericAlloc(cls, count)
                obj.name = "kept"
                fill(items(obj, count))
                if isinstance(obj, extended):
                    fill(data(obj, extended), 0x11)
                gc.collect()
                self.assertEqual(vars(obj), {"name": "kept"})
                self.assertEqual(bytes(items(obj, count)), b"\xa5" * count * WORD)

    def test_a_size_below_the_base_is_refused_and_leaves_no_class(self):
        base = self.make(list, size=-8)
        self.refuses(TypeError, "tests.C small", self.make, base, size=base.__basicsize__ - 1)
        if not REFERENCE:
            self.assertEqual(base.__subclasses__(), [])
        self.assertEqual(self.make(base, size=base.__basicsize__).__base__, base)

    @library_only
    def test_a_small_size_is_refused_on_a_base_with_its_own_allocator(self):
        self.refuses(TypeError, "small", self.make, dict, size=HEAD + WORD)

    @library_only
    def test_extra_size_with_an_item_size_is_refused(self):
        for base in object, type:
            self.refuses(SystemError, "tests.C itemsize", self.make, base, size=-8, itemsize=8)


@for_each_constructor(globals())
class Members:
    def test_relative_members_address_the_data(self):
        cls = self.make(list, size=-8, tp_members=members(member("a", 0), member("b", 4)))
        obj = cls()
        obj.a, obj.b = 5, -6
        self.assertEqual((ctypes.c_int * 2).from_buffer(data(obj, cls))[:], [5, -6])
        stored = c.Member.from_address(api.PyType_GetSlot(cls, c.ID["tp_members"]))
        self.assertEqual((stored.offset, stored.flags), (aligned(list.__basicsize__), 0))

    def test_a_relative_offset_must_be_inside_the_data(self):
        for offset in -1, 8, 1 << 30:
            table = members(member("stray", offset))
            self.refuses(SystemError, "tests.C stray", self.make, size=-8, tp_members=table)
        self.assertIn("last", vars(self.make(size=-8, tp_members=members(member("last", 7)))))

    def test_the_relative_flag_needs_an_extra_size(self):
        for size in 0, 64:
            table = members(member("stray", 0))
            self.refuses(SystemError, "stray RELATIVE", self.make, size=size, tp_members=table)

    @library_only
    def test_an_extra_size_needs_the_relative_flag(self):
        table = members(member("stray", 0, flags=0))
        self.refuses(SystemError, "stray RELATIVE", self.make, size=-8, tp_members=table)

    def test_one_table_serves_two_classes_unchanged(self):
        table = members(member("a", 4), special("__weaklistoffset__", WORD))
        before = bytes(table)
        for base in list, dict:
            cls = self.make(base, size=-2 * WORD, tp_members=table)
            self.assertEqual(cls.__weakrefoffset__, aligned(base.__basicsize__) + WORD)
        self.assertEqual(bytes(table), before)

    def placements(self):
        """(size, data offset, flags): relative, absolute, and absolute with an extra size."""
        start = aligned(HEAD)
        return (-32, 0, c.RELATIVE), (start + 32, start, 0), (-32, start, 0)

    def test_dict_and_weaklist_members_work_relative_or_absolute(self):
        for size, start, flags in self.placements():
            table = members(
                special("__dictoffset__", start + WORD, flags),
                special("__weaklistoffset__", start, flags),
            )
            cls = self.make(size=size, tp_members=table, **GC)
            self.assertEqual(cls.__dictoffset__, aligned(HEAD) + WORD)
            self.assertFalse({"__dictoffset__", "__weaklistoffset__"} & set(vars(cls)))
            obj = cls()
            obj.name = 1
            reference = weakref.ref(obj)
            self.assertEqual(reference().name, 1)
            del obj
            self.assertIsNone(reference())

    def test_the_vectorcall_member_works_relative_or_absolute(self):
        for size, start, flags in self.placements():
            cls = self.make(
                size=size,
                flags=c.HAVE_VECTORCALL,
                tp_call=ctypes.pythonapi.PyVectorcall_Call,
                tp_members=members(special("__vectorcalloffset__", start + WORD, flags)),
            )
            obj = cls()
            ctypes.c_void_p.from_address(id(obj) + aligned(HEAD) + WORD).value = api.count_arguments
            self.assertEqual(obj(1, 2, 3), 3)

    def test_special_members_are_checked(self):
        for name in "__dictoffset__", "__weaklistoffset__", "__vectorcalloffset__":
            for error, row in (
                (SystemError, member(name, HEAD, c.READONLY)),
                (SystemError, member(name, HEAD, 0, c.T_PYSSIZET)),
                (TypeError, special(name, HEAD + 1, 0)),
            ):
                self.refuses(error, name, self.make, size=HEAD + WORD, tp_members=members(row))
        table = members(special("__dictoffset__", -HEAD - WORD, 0))
        self.refuses(SystemError, "__dictoffset__", self.make, size=HEAD + WORD, tp_members=table)


class Entry(Case):
    def test_the_older_constructors_take_a_negative_size(self):
        for cls in (
            api.PyType_FromSpec(spec(-8, tp_base=list)),
            api.PyType_FromSpecWithBases(spec(-8), (list,)),
            api.PyType_FromModuleAndSpec(None, spec(-8), list),
        ):
            self.assertEqual(cls.__basicsize__, aligned(list.__basicsize__) + aligned(8))

    def test_item_data_needs_items_at_end(self):
        for obj in (1, 2), [1], api.PyType_GenericAlloc(from_spec(**VARIABLE), 1):
            self.refuses(TypeError, "ITEMS_AT_END", api.PyObject_GetItemData, obj)
            self.assertEqual(api.PyObject_GetItemData_DuringGC(obj), 0)

    @library_only
    def test_sizes_that_overflow_are_refused(self):
        largest = (1 << 8 * WORD - 1) - 1
        self.refuses(SystemError, "tests.C range", from_spec, size=-(1 << 31))
        self.refuses(SystemError, "tests.C range", from_spec, itemsize=-1)
        for field in {"size": largest}, {"size": -largest}, {"itemsize": largest}:
            self.refuses(SystemError, "tests.C large", from_slots, **field)

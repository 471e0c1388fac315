"""3.15's rules for slot arrays, through PyType_FromSlots and through SlotShim_TypeFromSlots."""

import ctypes
import sys
import warnings

import capi as c
from capi import api
from support import (
    VERSION,
    Case,
    array,
    data_offset,
    from_spec,
    get_slot,
    legacy,
    library_only,
    member,
    members,
    methods,
    nest,
    slot,
    slots,
    subclass,
    text,
)

NAME = slot("tp_name", "tests.C")
DATA = {"tp_base", "tp_bases", "tp_doc", "tp_methods", "tp_members", "tp_getset", "tp_token"}
FUNCTIONS = [
    name
    for name, number in c.ID.items()
    if 5 <= number <= 91
    and name not in DATA
    and not name.startswith("mod_")
    and (name != "am_send" or VERSION >= (3, 10))
]
BASES = (list,)


def getsets(name):
    return array(c.GetSet, [(name.encode(), api.say_first)])


class Rules:
    def make(self, *entries, **values):
        """The name comes last, so that a message has to look ahead for it."""
        return self.create(slots(*entries, **values, tp_name="tests.C"))

    def deprecates(self, words, *entries):
        """From 3.15 the warning may be the interpreter's, in its own words."""
        self.refuses(DeprecationWarning, words if VERSION < (3, 15) else "", self.make, *entries)

    def test_a_name_is_enough(self):
        cls = self.make()
        self.assertEqual((cls.__module__, cls.__name__, cls.__bases__), ("tests", "C", (object,)))
        self.assertEqual((cls.__basicsize__, cls.__itemsize__), (object.__basicsize__, 0))
        self.assertRaises(TypeError, subclass, cls)

    def test_a_name_is_required(self):
        self.refuses(SystemError, "class (unnamed) Py_tp_name required", self.create, slots())
        self.refuses(SystemError, "(unnamed) Py_tp_name NULL", self.create, slots(tp_name=None))

    def test_the_first_of_two_names_is_reported(self):
        self.refuses(SystemError, "tests.First Py_tp_name once", self.make, slot(95, "tests.First"))

    @library_only
    def test_a_message_has_the_class_the_slot_and_the_mend(self):
        with self.assertRaises(SystemError) as caught:
            self.make(tp_members=None)
        expected = "class tests.C: NULL not allowed for slot Py_tp_members; leave the slot out"
        self.assertEqual(str(caught.exception), expected)

    @library_only
    def test_a_long_name_is_cut_and_the_mend_kept(self):
        with self.assertRaisesRegex(SystemError, r"^class a\.N{198}: .* leave the slot out$"):
            self.create(slots(tp_name="a." + "N" * 2000, tp_members=None))

    def test_the_name_is_found_in_a_nested_table(self):
        table = slots(slot(5000, 1), tp_slots=legacy(tp_name="tests.Nested"))
        self.refuses(SystemError, "tests.Nested 5000", self.create, table)

    def test_values_need_not_be_marked_as_pointers(self):
        given = {"tp_flags": c.BASETYPE, "tp_basicsize": 64, "tp_repr": api.say_first}
        cls = self.make(*(c.PySlot(c.ID[k], 0, 0, c.Value(bits=v)) for k, v in given.items()))
        self.assertEqual((cls.__basicsize__, repr(subclass(cls)())), (64, "first"))

    def test_the_first_four_ids_have_two_numbers(self):
        for old, new in zip(range(1, 5), range(88, 92)):
            for given in old, new:
                cls = self.make(slot(given, api.say_first))
                self.assertEqual([get_slot(cls, old), get_slot(cls, new)], [api.say_first] * 2)
            both = slot(old, api.say_first), slot(new, api.say_first)
            self.deprecates("once", *both)

    def test_either_base_slot_takes_a_class_or_a_tuple(self):
        for name in "tp_base", "tp_bases":
            for value in list, BASES:
                self.assertEqual(self.make(slot(name, value)).__bases__, BASES)
        self.assertIs(self.make(tp_bases=BASES, tp_base=dict).__base__, list)

    def test_sizes_must_be_positive(self):
        for name in "tp_basicsize", "tp_extra_basicsize", "tp_itemsize":
            for size in 0, -1, -sys.maxsize - 1:
                self.refuses(
                    SystemError, f"tests.C Py_{name} positive", self.make, slot(name, size)
                )

    def test_the_two_size_slots_exclude_each_other(self):
        words = "tests.C Py_tp_basicsize Py_tp_extra_basicsize exclusive"
        self.refuses(SystemError, words, self.make, tp_basicsize=64, tp_extra_basicsize=8)
        self.refuses(SystemError, words, self.make, tp_extra_basicsize=8, tp_basicsize=64)

    def test_an_unknown_id_is_refused_unless_optional(self):
        for number in 111, 5000, 0xFFFF:
            self.refuses(SystemError, f"tests.C {number} unknown", self.make, slot(number, 1))
            cls = self.make(slot(number, 1, c.OPTIONAL), tp_doc="After.")
            self.assertEqual(cls.__doc__, "After.")

    def test_a_known_optional_slot_takes_effect(self):
        self.assertEqual(self.make(slot("tp_doc", "Text.", c.OPTIONAL)).__doc__, "Text.")
        self.refuses(SystemError, "Py_tp_members", self.make, slot("tp_members", None, c.OPTIONAL))

    def test_module_slots_are_refused(self):
        for name in c.ID:
            if name.startswith("mod_"):
                words = f"tests.C Py_{name} belong"
                self.refuses(SystemError, words, self.make, slot(name, api.abi_info))

    def test_null_is_refused(self):
        for name in "tp_members", "tp_metaclass", "tp_module", "tp_token":
            self.refuses(SystemError, f"tests.C Py_{name} NULL", self.make, slot(name))

    def test_null_is_deprecated(self):
        for name in [*FUNCTIONS, "tp_base", "tp_bases", "tp_methods", "tp_getset"]:
            self.deprecates(f"tests.C Py_{name} NULL", slot(name))

    def test_a_null_function_is_inherited_after_one_warning(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            cls = self.make(tp_base=list, tp_repr=None)
        self.assertEqual([warning.category for warning in caught], [DeprecationWarning])
        self.assertEqual(repr(cls()), "[]")

    def test_a_null_doc_and_zero_flags_are_silent(self):
        self.assertIsNone(self.make(tp_doc=None, tp_flags=0).__doc__)

    def test_repeats_are_refused(self):
        values = {"tp_doc": "Text.", "tp_members": members(), "tp_metaclass": type, "tp_flags": 0}
        values.update(tp_module=sys, tp_basicsize=64, tp_extra_basicsize=8, tp_itemsize=8)
        for name, value in values.items():
            entry = slot(name, value)
            self.refuses(SystemError, f"tests.C Py_{name} once", self.make, entry, entry)

    def test_repeats_are_deprecated(self):
        values = dict.fromkeys([*FUNCTIONS, "tp_token"], api.say_first)
        values.update(tp_base=list, tp_bases=BASES, tp_methods=methods(), tp_getset=getsets("a"))
        for name, value in values.items():
            entry = slot(name, value)
            self.deprecates(f"tests.C Py_{name} once", entry, entry)

    def test_the_last_repeat_wins(self):
        first = slot("tp_repr", api.say_first), slot("tp_methods", methods("f"))
        with self.assertWarns(DeprecationWarning):
            obj = self.make(*first, tp_repr=api.say_second, tp_methods=methods("g"))()
        self.assertEqual((repr(obj), hasattr(obj, "f"), obj.g()), ("second", False, "first"))

    def test_a_repeat_is_seen_across_tables(self):
        for nested in {"slot_subslots": slots(tp_doc="B")}, {"tp_slots": legacy(tp_doc="B")}:
            self.refuses(SystemError, "Py_tp_doc once", self.make, tp_doc="A", **nested)

    def test_arrays_that_the_class_keeps_must_be_static(self):
        tables = {"tp_methods": methods("f"), "tp_members": members(), "tp_getset": getsets("a")}
        for name, table in tables.items():
            words = f"tests.C Py_{name} PySlot_STATIC"
            self.refuses(SystemError, words, self.make, slot(name, table, 0))
            self.refuses(SystemError, words, self.make, slot_subslots=slots(slot(name, table, 0)))

    def test_a_legacy_table_counts_as_static(self):
        cls = self.make(slot("tp_slots", legacy(tp_methods=methods("f")), 0))
        self.assertEqual(cls().f(), "first")

    def test_nested_tables_apply_in_place(self):
        inner = legacy(tp_repr=api.say_first, slot_subslots=slots(tp_str=api.say_second))
        cls = self.make(slot("tp_slots", inner), slot_subslots=slots(tp_base=list), tp_doc="Text.")
        found = repr(cls()), str(cls()), cls.__base__, cls.__doc__
        self.assertEqual(found, ("first", "second", list, "Text."))

    def test_null_and_empty_nested_tables_are_nothing(self):
        empty = slot(92), slot(93), slot(92, slots()), slot(93, legacy())
        self.assertEqual(self.make(*empty, tp_doc="After.").__doc__, "After.")

    def test_four_tables_may_nest_and_five_may_not(self):
        for name, inner in ("slot_subslots", slots(tp_doc="D")), ("tp_slots", legacy(tp_doc="D")):
            table = slots(slot(name, inner))
            self.assertEqual(self.make(slot_subslots=nest(table, 2)).__doc__, "D")
            words = f"tests.C Py_{name} nests"
            self.refuses(SystemError, words, self.make, slot_subslots=nest(table, 3))

    def test_a_null_table_does_not_count_as_a_level(self):
        self.assertEqual(self.make(slot_subslots=nest(None, 4)).__name__, "C")

    def test_a_cycle_is_refused(self):
        table, old = slots(slot_subslots=None), legacy(tp_slots=None)
        table[0], old[0].value = slot("slot_subslots", table), c.address(old)
        self.refuses(SystemError, "tests.C Py_slot_subslots itself", self.make, slot_subslots=table)
        self.refuses(SystemError, "tests.C Py_tp_slots itself", self.make, tp_slots=old)

    def test_a_wide_cycle_is_refused(self):
        table = slots(*[slot("slot_subslots")] * 1000)
        table[:1000] = [slot("slot_subslots", table)] * 1000
        self.refuses(SystemError, "tests.C itself", self.create, slots(NAME, slot_subslots=table))

    @library_only
    def test_a_table_may_expand_to_exactly_1048576_entries(self):
        rows = [slot("slot_subslots", slots(*[slot("slot_subslots")] * 1024))] * 1023
        self.assertEqual(self.create(slots(NAME, *rows)).__name__, "C")
        # The refusal comes before the warning about NULL.
        too_many = slots(NAME, slot("tp_repr"), *rows)
        self.refuses(SystemError, "tests.C Py_slot_subslots 1048576", self.create, too_many)

    def test_ten_thousand_members(self):
        table = members(*(member(f"m{index}", 4 * index) for index in range(10_000)))
        cls = self.make(tp_extra_basicsize=40_000, tp_members=table)
        obj = cls()
        obj.m9999 = 7
        last = id(obj) + data_offset(obj, cls) + 39_996
        self.assertEqual((ctypes.c_int.from_address(last).value, obj.m9998), (7, 0))

    def test_data_is_left_unchanged_and_may_be_freed_after_the_call(self):
        name, doc = text("tests.Gone"), text("Text.")
        old = legacy(tp_repr=api.say_first)
        inner = slots(slot("tp_doc", doc, 0), slot("tp_slots", old, 0))
        table = slots(slot("tp_name", name, 0), slot("slot_subslots", inner, 0))
        given = name, doc, old, inner, table
        before = [bytes(memory) for memory in given]
        cls = self.create(table)
        self.assertEqual([bytes(memory) for memory in given], before)
        for memory in given:
            ctypes.memset(memory, 0xDD, ctypes.sizeof(memory))
        self.assertEqual((cls.__doc__, repr(cls())), ("Text.", "first"))
        self.assertEqual(ctypes.string_at(get_slot(cls, "tp_doc")), b"Text.")
        self.assertRaisesRegex(TypeError, r"'tests\.Gone'", len, cls())

    def test_a_refusal_leaves_no_class(self):
        base = subclass(object)
        self.refuses(SystemError, "", self.make, tp_base=base, tp_token=None)
        self.refuses(DeprecationWarning, "", self.make, tp_base=base, tp_repr=None)
        self.assertEqual(base.__subclasses__(), [])

    def test_send_is_skipped_or_refused_by_name_before_3_10(self):
        optional = self.make(slot("am_send", api.say_first, c.OPTIONAL))
        if VERSION >= (3, 10):
            for cls in optional, self.make(am_send=api.say_first):
                self.assertEqual(get_slot(cls, "am_send"), api.say_first)
            return
        self.assertEqual(get_slot(optional, "am_send"), 0)
        values = {"am_send": api.say_first, "tp_iternext": api.say_second}
        self.refuses(SystemError, "tests.C Py_am_send later PySlot_OPTIONAL", self.make, **values)
        self.assertEqual(next(self.make(tp_slots=legacy(**values))()), "second")
        alone = legacy(am_send=api.say_first)
        self.refuses(SystemError, "tests.C Py_am_send Py_tp_iternext", self.make, tp_slots=alone)


class FromSlots(Rules, Case):
    create = staticmethod(api.PyType_FromSlots)

    def test_an_optional_end_is_refused(self):
        table = slots(NAME, slot("slot_end", None, c.OPTIONAL))
        self.refuses(SystemError, "tests.C Py_slot_end PySlot_END", self.create, table)

    def test_the_flags_of_the_extras_mean_nothing(self):
        doc = slot("tp_doc", "Text.", c.SIZED_ARRAY | c.HAS_FALLBACK | 0x100, 2)
        cls = self.make(doc, tp_repr=api.say_first)
        self.assertEqual((cls.__doc__, repr(cls())), ("Text.", "first"))
        self.refuses(SystemError, "NULL", self.make, slot("tp_token", None, c.SKIP_IF_NULL))
        self.refuses(SystemError, "5000", self.make, slot(5000, 1, c.HAS_FALLBACK))

    def test_custom_slots_are_unknown(self):
        self.refuses(SystemError, "SlotShim_tp_custom_slots unknown", self.make, tp_custom_slots=1)


class WithExtras(Rules, Case):
    def create(self, table):
        return api.SlotShim_TypeFromSlots(table, -1)


class InsideASpec(Case):
    def test_new_tables_nest_in_a_spec(self):
        inner = slots(slot(5000, 1, c.OPTIONAL), tp_slots=legacy(tp_str=api.say_second))
        obj = from_spec(tp_repr=api.say_first, slot_subslots=inner)()
        self.assertEqual((repr(obj), str(obj)), ("first", "second"))

    def test_the_spec_is_the_outermost_table(self):
        self.assertEqual(from_spec(slot_subslots=nest(slots(tp_doc="D"), 3)).__doc__, "D")
        too_deep = nest(slots(tp_doc="D"), 4)
        self.refuses(SystemError, "tests.C nests", from_spec, slot_subslots=too_deep)

    def test_a_nested_name_is_refused(self):
        table = slots(tp_name="other.Name")
        self.refuses(SystemError, "tests.C Py_tp_name PyType_Spec", from_spec, slot_subslots=table)

    def test_nested_arrays_must_still_be_static(self):
        table = slots(slot("tp_methods", methods("f"), 0))
        self.refuses(SystemError, "Py_tp_methods PySlot_STATIC", from_spec, slot_subslots=table)

    def test_two_docs_and_two_member_tables_are_refused(self):
        for name, value in ("tp_doc", "Text."), ("tp_members", members(member("a", 0))):
            table = legacy((name, value), (name, value))
            self.refuses(SystemError, f"tests.C Py_{name} once", from_spec, size=-4, table=table)

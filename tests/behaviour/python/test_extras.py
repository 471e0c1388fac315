"""What the draft of slot arrays has and 3.15 dropped: counts, sized arrays, skips, fallbacks."""

import ctypes

import consumer

import capi as c
from capi import api
from support import (
    VERSION,
    Case,
    array,
    counter,
    custom,
    get_slot,
    legacy,
    member,
    members,
    methods,
    module_spec,
    slot,
    slots,
    text,
)

OPTIONAL_END = slot("slot_end", None, c.OPTIONAL)
# Whoever reads this entry raises.
TRAP = slot(5000, 1)


def sized(name, value, length, flags=c.STATIC):
    return slot(name, value, flags | c.SIZED_ARRAY, length)


def preferred(name, value=1, flags=0):
    return slot(name, value, flags | c.HAS_FALLBACK)


class Extras:
    """`DOC`, `METHODS` and `LEGACY` name the slots of the kind, and `REQUIRED` are entries."""

    def make(self, *entries):
        return self.create(slots(*self.REQUIRED, *entries), -1)

    def doc(self, *entries):
        return self.make(*entries).__doc__

    def test_a_count_takes_the_place_of_the_terminator(self):
        table = array(c.PySlot, [*self.REQUIRED, slot(self.DOC, "D"), TRAP], terminated=False)
        self.assertEqual(self.create(table, len(table) - 1).__doc__, "D")
        self.assertIsNone(self.create(table, len(table) - 2).__doc__)
        self.refuses(SystemError, "5000", self.create, table, len(table))
        self.refuses(SystemError, "required", self.create, table, 0)

    def test_a_count_must_not_include_the_terminator(self):
        table = slots(*self.REQUIRED)
        self.refuses(SystemError, "tests. Py_slot_end terminator", self.create, table, len(table))

    def test_other_negative_counts_are_refused(self):
        self.refuses(SystemError, "SlotShim_ count -2", self.create, slots(*self.REQUIRED), -2)

    def test_sized_text(self):
        for length, expected in (0, ""), (1, "T"), (4, "Text"), (5, "Text."), (6, "Text."):
            self.assertEqual(self.doc(sized(self.DOC, "Text.", length, 0)), expected)

    def test_a_nul_inside_sized_text_is_refused(self):
        for content in "\0ab", "a\0b", "ab\0\0":
            entry = sized(self.DOC, content, len(content))
            self.refuses(SystemError, f"tests. Py_{self.DOC} early", self.make, entry)

    def test_sized_text_may_be_freed_after_the_call(self):
        doc = text("Text.")
        made = self.make(sized(self.DOC, doc, 4, 0))
        self.assertEqual(doc.value, b"Text.")
        ctypes.memset(doc, ord("x"), 5)
        self.assertEqual(made.__doc__, "Text")

    def test_sized_methods(self):
        table = methods("f", "g", "h")
        before = bytes(table)
        for length in range(4):
            made = self.make(sized(self.METHODS, table, length))
            self.assertEqual([name for name in "fgh" if hasattr(made, name)], list("fgh"[:length]))
        self.assertEqual((self.instance(made).h(), bytes(table)), ("first", before))
        self.refuses(SystemError, "terminator", self.make, sized(self.METHODS, table, 4))
        self.refuses(SystemError, "PySlot_STATIC", self.make, sized(self.METHODS, table, 1, 0))

    def test_sized_nested_tables(self):
        new = slots(slot(self.DOC, "D"), TRAP), slots(slot(self.DOC, "D"))
        old = legacy((self.DOC, "D"), (5000, 1)), legacy((self.DOC, "D"))
        for name, (trapped, ended) in ("slot_subslots", new), (self.LEGACY, old):
            self.assertIsNone(self.doc(sized(name, trapped, 0)))
            self.assertIsNone(self.doc(sized(name, None, 3)))
            self.assertEqual(self.doc(sized(name, trapped, 1)), "D")
            self.refuses(SystemError, "5000", self.make, sized(name, trapped, 2))
            self.refuses(SystemError, "terminator", self.make, sized(name, ended, 2))

    def test_a_length_without_the_flag_means_nothing(self):
        self.assertEqual(self.doc(slot(self.DOC, "Text.", length=2)), "Text.")

    def test_only_arrays_can_be_sized(self):
        for name in self.NOT_ARRAYS:
            self.refuses(SystemError, f"Py_{name} SIZED_ARRAY", self.make, sized(name, 8, 1))

    def test_unassigned_flags_are_refused(self):
        for bit in range(3, 13):
            entry = slot(self.DOC, "D", 1 << bit)
            self.refuses(SystemError, f"Py_{self.DOC} unknown flag", self.make, entry)
        self.assertIsNone(self.doc(slot(5000, 1, c.OPTIONAL | 8)))

    def test_any_null_slot_can_be_skipped(self):
        skipped = [slot(number, None, c.SKIP_IF_NULL) for number in [*range(1, 112), 5000]]
        self.assertEqual(self.doc(*skipped, slot(self.DOC, "D"), *skipped), "D")

    def test_a_slot_with_a_value_is_not_skipped(self):
        self.assertEqual(self.doc(slot(self.DOC, "D", c.SKIP_IF_NULL)), "D")
        self.refuses(SystemError, "5000", self.make, slot(5000, 1, c.SKIP_IF_NULL))

    def test_the_first_known_slot_of_a_block_is_taken(self):
        unknown, last = preferred(5000), slot(self.DOC, "last")
        first, second = preferred(self.DOC, "first"), preferred(self.DOC, "second")
        self.assertEqual(self.doc(first, second, last), "first")
        self.assertEqual(self.doc(unknown, second, unknown, TRAP), "second")
        self.assertEqual(self.doc(unknown, unknown, last), "last")
        self.refuses(SystemError, "5000", self.make, unknown, TRAP)

    def test_a_block_ends_with_its_first_plain_slot(self):
        taken = preferred(self.METHODS, methods("f"), c.STATIC)
        self.assertEqual(self.doc(taken, TRAP, slot(self.DOC, "D")), "D")
        self.assertEqual(self.doc(taken, TRAP, preferred(5000), slot(self.DOC, "D")), "D")

    def test_a_skipped_slot_gives_way_to_its_fallback(self):
        self.assertEqual(
            self.doc(preferred(self.DOC, None, c.SKIP_IF_NULL), slot(self.DOC, "D")), "D"
        )

    def test_a_nested_table_is_one_slot_of_a_block(self):
        table = slots(slot(self.DOC, "D"))
        self.assertEqual(self.doc(preferred("slot_subslots", table), TRAP), "D")
        self.assertEqual(self.doc(preferred(5000), slot("slot_subslots", table)), "D")
        self.assertEqual(self.doc(preferred(self.DOC, "E"), slot("slot_subslots", table)), "E")

    def test_an_optional_end_closes_a_block_and_not_the_table(self):
        doc = slot(self.DOC, "D")
        self.assertEqual(self.doc(preferred(5000), preferred(5001), OPTIONAL_END, doc), "D")
        self.assertEqual(self.doc(preferred(self.DOC, "D"), OPTIONAL_END), "D")
        self.assertEqual(self.doc(OPTIONAL_END, doc), "D")
        table = slots(*self.REQUIRED, preferred(5000), OPTIONAL_END, doc)
        self.assertEqual(self.create(table, len(table) - 1).__doc__, "D")

    def test_a_block_must_be_closed_in_its_own_table(self):
        self.refuses(SystemError, "5000 SlotShim_OPTIONAL_END", self.make, preferred(5000))
        self.refuses(SystemError, f"Py_{self.DOC} fallback", self.make, preferred(self.DOC, "D"))
        nested = slot("slot_subslots", slots(preferred(5000)))
        self.refuses(SystemError, "5000 fallback", self.make, nested, OPTIONAL_END)


class Classes(Extras, Case):
    DOC, METHODS, LEGACY = "tp_doc", "tp_methods", "tp_slots"
    REQUIRED = (slot("tp_name", "tests.C"),)
    NOT_ARRAYS = "tp_repr", "tp_basicsize", "tp_flags", "tp_base", "tp_token"
    create = staticmethod(api.SlotShim_TypeFromSlots)

    def instance(self, cls):
        return cls()

    def test_a_sized_name(self):
        name = sized("tp_name", "tests.Name and more", 10, 0)
        self.assertEqual(self.create(slots(name), -1).__name__, "Name")
        self.refuses(SystemError, "tests.Name:", self.create, slots(TRAP, name), -1)
        broken = slots(sized("tp_name", "a\0b", 3))
        self.refuses(SystemError, "(unnamed) Py_tp_name early", self.create, broken, -1)

    def test_a_sized_null_doc_is_none(self):
        self.assertIsNone(self.doc(sized("tp_doc", None, 5)))

    def test_every_kind_of_sized_array_at_once(self):
        getsets = array(c.GetSet, [(name, api.say_second) for name in (b"x", b"y", b"z")])
        fields = members(member("a", 0), member("b", 4), member("c", 8))
        table = slots(
            sized("tp_name", "tests.Cut", 7, 0),
            sized("tp_doc", "Text.", 4, 0),
            sized("tp_custom_slots", custom((3, 0), (0x100, 50), (7, 70)), 2, 0),
            sized("tp_getset", getsets, 2),
            sized("tp_members", fields, 2),
            tp_extra_basicsize=8,
        )
        obj = self.create(table, -1)()
        obj.b = 5
        self.assertEqual([name for name in "abcxyz" if hasattr(obj, name)], list("abxy"))
        self.assertEqual(
            (type(obj).__name__, obj.__doc__, obj.b, obj.y), ("C", "Text", 5, "second")
        )
        self.assertEqual(consumer.table(obj), [(3, 0), (0x100, 50)])

    def test_a_terminator_inside_a_sized_array_is_refused(self):
        tables = {
            "tp_members": members(member("a", 0)),
            "tp_getset": array(c.GetSet, [(b"x", api.say_first)]),
            "tp_custom_slots": custom((3, 30), (0, 50)),
        }
        for name, table in tables.items():
            self.refuses(SystemError, f"{name} terminator", self.make, sized(name, table, 2))

    def test_equal_static_arrays_share_one_terminated_copy(self):
        def copy(table):
            return get_slot(self.make(sized("tp_methods", table, 1)), "tp_methods")

        table = methods("f", "g")
        self.assertEqual(copy(table), copy(table))
        self.assertNotEqual(copy(table), copy(methods("g")))

    def test_a_slot_that_the_version_lacks_falls_back(self):
        cls = self.make(preferred("am_send", api.say_first), slot("tp_iternext", api.say_second))
        expected = (api.say_first, False) if VERSION >= (3, 10) else (0, True)
        self.assertEqual((get_slot(cls, "am_send"), hasattr(cls, "__next__")), expected)


class Modules(Extras, Case):
    DOC, METHODS, LEGACY = "mod_doc", "mod_methods", "mod_slots"
    REQUIRED = slot("mod_name", "tests.m"), slot("mod_abi", api.abi_info)
    NOT_ARRAYS = "mod_exec", "mod_state_size", "mod_gil", "mod_token"

    def create(self, table, count):
        return api.SlotShim_ModuleFromSlots(table, count, module_spec())

    def instance(self, module):
        return module

    def test_a_fallback_exec_is_not_a_second_exec(self):
        module = self.make(preferred("mod_exec", api.exec_counting), slot(85, api.exec_failing))
        before = counter("execs")
        self.assertEqual((api.PyModule_Exec(module), counter("execs")), (0, before + 1))


class Definitions(Modules):
    def create(self, table, count):
        definition = api.SlotShim_ModuleDefFromSlots(table, count)
        return api.PyModule_FromDefAndSpec2(definition, module_spec(), 3)

    def define(self, *entries, **values):
        return api.SlotShim_ModuleDefFromSlots(slots(*self.REQUIRED, *entries, **values), -1)

    def test_the_definition_is_visible_and_is_the_token(self):
        table = methods("f")
        place = self.define(mod_doc="Text.", mod_state_size=24, mod_methods=table)
        definition = c.ModuleDef.from_address(place)
        found = definition.name, definition.doc, definition.size, definition.methods
        self.assertEqual(found, (b"tests.m", b"Text.", 24, c.address(table)))
        self.assertEqual(type(c.borrow(place)).__name__, "moduledef")
        seen = []
        spec = module_spec(create=lambda given: seen.append(given) or type(ctypes)("m"))
        place = self.define(mod_create=api.create_from_spec)
        module = api.PyModule_FromDefAndSpec2(place, spec, 3)
        self.assertEqual((api.PyModule_GetDef(module), seen), (place, [place]))

    def test_equal_slots_give_one_definition(self):
        variants = [{}, {"mod_doc": "A"}, {"mod_doc": "B"}, {"mod_token": 8}]
        variants += [{"mod_state_size": size} for size in range(8, 800, 8)]
        places = [self.define(**values) for values in variants]
        self.assertEqual([self.define(**values) for values in variants], places)
        self.assertEqual(len(set(places)), len(variants))
        other = slots(mod_name="tests.n", mod_abi=api.abi_info)
        self.assertNotIn(api.SlotShim_ModuleDefFromSlots(other, -1), places)

"""Messages keep the key phrases of CPython's, on which other people's tests match.

The build for 3.15 shows that each phrase is CPython's own.
"""

import abc

import capi as c
import support as s
from capi import WORD, api
from support import from_slots, from_spec, make_module, member, members, slot, slots, special


def from_table(*entries):
    return api.PyType_FromSlots(slots(slot("tp_name", "tests.C"), *entries))


def check_abi(flags, version):
    return api.PyABIInfo_Check(c.ABIInfo(1, 0, flags, 0, version), None)


def unrelated_metaclasses():
    return from_spec(tuple(s.subclass(type)("Base", (), {}) for _ in range(2)))


def with_a_token_but_no_module():
    spec = s.module_spec(create=lambda _: s.Plain())
    return make_module(spec=spec, mod_create=api.create_from_spec, mod_token=8)


PHRASES = {
    "metaclass conflict:": unrelated_metaclasses,
    "Metaclasses with custom tp_new are not supported.": lambda: from_spec(metaclass=abc.ABCMeta),
    "multiple bases have instance lay-out conflict": lambda: from_spec((list, dict)),
    "type 'bool' is not an acceptable base type": lambda: from_spec(bool),
    "bases must be types": lambda: from_spec((s.Plain(),)),
    "Creating immutable type tests.C from mutable base": lambda: from_spec(
        s.Empty, flags=c.IMMUTABLETYPE
    ),
    "Cannot extend variable-size class without Py_TPFLAGS_ITEMS_AT_END.": lambda: from_spec(
        tuple, size=-8
    ),
    "With Py_RELATIVE_OFFSET, basicsize must be extended": lambda: from_spec(
        tp_members=members(member("a", 0))
    ),
    "Member offset out of range (0..extra_basicsize)": lambda: from_spec(
        size=-8, tp_members=members(member("a", 8))
    ),
    "Member offset must not be negative": lambda: from_spec(
        size=-8, tp_members=members(member("a", -1))
    ),
    "type of __dictoffset__ must be Py_T_PYSSIZET": lambda: from_spec(
        size=-8, tp_members=members(member("__dictoffset__", 0, c.READONLY | c.RELATIVE))
    ),
    "flags for __dictoffset__ must be Py_READONLY": lambda: from_spec(
        size=-8, tp_members=members(member("__dictoffset__", 0, kind=c.T_PYSSIZET))
    ),
    "is too small for base 'list'": lambda: from_spec(list, size=2 * WORD),
    "is out of bounds for type": lambda: from_spec(
        tp_members=members(special("__dictoffset__", 800, 0))
    ),
    "has the Py_TPFLAGS_HAVE_GC flag but has no traverse function": lambda: from_spec(
        flags=c.HAVE_GC
    ),
    "has the Py_TPFLAGS_MANAGED_DICT flag but not Py_TPFLAGS_HAVE_GC": lambda: from_spec(
        flags=c.MANAGED_DICT
    ),
    "does not have Py_TPFLAGS_ITEMS_AT_END": lambda: api.PyObject_GetItemData(()),
    "Type 'list' is not a heap type": lambda: api.PyType_GetModule(list),
    "Type 'Plain' has no associated module": lambda: api.PyType_GetModule(s.Plain),
    "No superclass of 'Plain' has the given module": lambda: api.PyType_GetModuleByDef(s.Plain, 8),
    "Py_tp_name slot is required": lambda: api.PyType_FromSlots(slots()),
    "Py_tp_basicsize must be positive": lambda: from_table(slot("tp_basicsize", 0)),
    "are mutually exclusive": lambda: from_slots(size=64, tp_extra_basicsize=8),
    "Py_tp_methods requires PySlot_STATIC": lambda: from_table(slot("tp_methods", s.methods(), 0)),
    "too many levels of nested slots": lambda: from_slots(slot_subslots=s.nest(slots(), 5)),
    "invalid flags for Py_slot_end": lambda: from_table(slot(0, None, c.OPTIONAL)),
    "has multiple Py_tp_doc": lambda: from_table(*[slot("tp_doc", "Text.")] * 2),
    "NULL not allowed for slot Py_tp_members": lambda: from_table(slot("tp_members")),
    "NULL value in slot Py_tp_repr is deprecated": lambda: from_table(slot("tp_repr")),
    "slot ID 5000": lambda: from_table(slot(5000)),
    "does not define Py_mod_abi": lambda: api.PyModule_FromSlotsAndSpec(slots(), s.module_spec()),
    "has multiple Py_mod_exec slots": lambda: make_module(*[slot(2, api.exec_counting)] * 2),
    "m_size may not be negative": lambda: make_module(mod_state_size=-1),
    "did not create a ModuleType instance": with_a_token_but_no_module,
    "PyABIInfo version too high": lambda: api.PyABIInfo_Check(c.ABIInfo(2), None),
    "incompatible ABI version": lambda: check_abi(0, 0x03020000),
    "incompatible future stable ABI version": lambda: check_abi(1, 0x03FF0000),
    "cannot use both internal and stable ABI": lambda: check_abi(1 | 8, 0),
    "compatible with free-threaded CPython": lambda: (check_abi(2, 0), check_abi(4, 0)),
}


class Phrases(s.Case):
    def test_each_is_kept(self):
        for phrase, call in PHRASES.items():
            with self.subTest(phrase), self.assertRaises(Exception) as caught:
                call()
            with self.subTest(phrase):
                self.assertIn(phrase, str(caught.exception))

    def test_an_unknown_slot_in_a_definition_reads_as_without_slotshim(self):
        phrase = "uses unknown slot ID 5000" if s.VERSION < (3, 15) else "slot ID 5000"
        for create in s.own("PyModule_FromDefAndSpec2"), api.PyModule_FromDefAndSpec2:
            with self.assertRaisesRegex(SystemError, phrase):
                create(s.module_def(s.legacy((5000, 1))), s.module_spec(), 3)

"""SLOTSHIM_CHECKED: misuse is reported with the class, the file and the line."""

import os
import re
import sys
import tempfile
from pathlib import Path

import checked

import capi as c
from capi import WORD, api
from support import (
    ALIGN,
    VERSION,
    Case,
    Plain,
    aligned,
    from_spec,
    managed,
    member,
    members,
    new_key,
    own,
    spec,
    subclass,
)

DATA, DATA_DURING_GC, SIZE, ITEMS, ITEMS_DURING_GC, THROUGH_POINTER = range(6)
NAMES = [
    "PyObject_GetTypeData",
    "PyObject_GetTypeData_DuringGC",
    "PyType_GetTypeDataSize",
    "PyObject_GetItemData",
    "PyObject_GetItemData_DuringGC",
]
SOURCE = (Path(__file__).parents[1] / "c" / "checked.c").read_text().splitlines()
LINES = [number for number, line in enumerate(SOURCE, 1) if "__LINE__" in line]


def access(which, obj, cls, through=checked.access):
    """The result or the exception, and what was written to standard error."""
    with tempfile.TemporaryFile("w+") as file:
        saved = os.dup(2)
        os.dup2(file.fileno(), 2)
        try:
            outcome = through(which, obj, cls)[1]
        except (SystemError, TypeError) as error:
            outcome = error
        finally:
            os.dup2(saved, 2)
            os.close(saved)
        file.seek(0)
        return outcome, file.read()


class Checked(Case):
    def reports(self, accessors, obj, cls, mistake, error=SystemError):
        for which in accessors:
            outcome, printed = access(which, obj, cls)
            place = f"checked.c:{LINES[which]}: {NAMES[which]}: "
            self.assertRegex(printed, rf"\Aslotshim: .*{re.escape(place + mistake)}.*\n\Z")
            if "DuringGC" in NAMES[which]:
                self.assertEqual(outcome, 0)
            else:
                self.assertEqual((type(outcome), f"slotshim: {outcome}\n"), (error, printed))

    def accepts(self, obj, cls):
        for which in DATA, DATA_DURING_GC, THROUGH_POINTER:
            self.assertEqual(access(which, obj, cls), (api.PyObject_GetTypeData(obj, cls), ""))
        self.assertEqual(access(SIZE, None, cls), (api.PyType_GetTypeDataSize(cls), ""))

    def has_no_data(self, cls, name):
        mistake = f"class '{name}' has no type data of its own; pass the defining class"
        self.reports([DATA, DATA_DURING_GC, SIZE], cls(), cls, mistake)

    def test_right_use_is_silent(self):
        for base in object, list, Exception, Plain, from_spec(size=-8):
            cls = from_spec(base, size=-1)
            for kind in cls, subclass(cls), from_spec(cls, size=-8):
                self.accepts(kind(), cls)
        meta = from_spec(type, size=-8)
        self.accepts(from_spec(metaclass=meta), meta)

    def test_managed_pointers_raise_no_false_alarm(self):
        cls = from_spec(size=-8, **managed(c.MANAGED_DICT | c.MANAGED_WEAKREF))
        self.accepts(subclass(cls)(), cls)

    def test_data_that_looks_like_python_slots_raises_no_false_alarm(self):
        fields = [member(f"m{at}", at, kind=c.T_OBJECT_EX) for at in range(0, ALIGN, WORD)]
        cls = from_spec(size=-ALIGN, tp_members=members(*fields))
        self.accepts(cls(), cls)

    def test_classes_of_the_interpreters_own_constructor_raise_no_false_alarm(self):
        for base in object, list:
            # Before 3.12, an extension does PEP 697's arithmetic itself.
            size = -8 if VERSION >= (3, 12) else aligned(base.__basicsize__) + ALIGN
            cls = own("PyType_FromSpecWithBases")(spec(size), (base,))
            self.accepts(subclass(cls)(), cls)

    def test_a_python_subclass_has_no_data(self):
        for base in from_spec(size=-8), from_spec(list, size=-8), from_spec(size=-8, **managed()):
            self.has_no_data(subclass(base), "Sub")
            for names in "", "a", "a b", "a b c d", "a __weakref__", "a b __weakref__":
                self.has_no_data(subclass(base, __slots__=names.split()), "Sub")

    def test_built_ins_and_classes_that_add_nothing_have_no_data(self):
        for cls in object, list, dict, Exception:
            self.has_no_data(cls, cls.__name__)
        self.has_no_data(from_spec(from_spec(size=-8)), "tests.C")
        self.has_no_data(from_spec(**managed(c.MANAGED_DICT | c.MANAGED_WEAKREF)), "tests.C")
        self.has_no_data(from_spec(size=aligned(object.__basicsize__) + 4), "tests.C")

    def test_an_object_of_another_class(self):
        base = from_spec(size=-8, name="tests.Base")
        cls = from_spec(base, size=-8)
        for obj, name in ([], "list"), (base(), "tests.Base"), (cls, "type"):
            mistake = f"a '{name}' object is not an instance of 'tests.C'"
            self.reports([DATA, DATA_DURING_GC], obj, cls, mistake)

    def test_null_and_what_is_not_a_class(self):
        cls = from_spec(size=-8)
        self.reports(
            [DATA, DATA_DURING_GC, ITEMS, ITEMS_DURING_GC], None, cls, "the object is NULL"
        )
        for wrong in None, sys:
            self.reports([DATA, DATA_DURING_GC, SIZE], cls(), wrong, "the class is NULL, or not")

    def test_items(self):
        for which in ITEMS, ITEMS_DURING_GC:
            self.assertEqual(access(which, Plain, None), (id(Plain) + type.__basicsize__, ""))
        mistake = "type 'tuple' does not have Py_TPFLAGS_ITEMS_AT_END"
        self.reports([ITEMS, ITEMS_DURING_GC], (1,), None, mistake, TypeError)

    def test_a_call_through_a_pointer_is_checked_without_a_place(self):
        error, _ = access(THROUGH_POINTER, [], list)
        self.assertRegex(
            str(error), r"^\(through a pointer\):0: PyObject_GetTypeData: class 'list'"
        )


class Keys(Case):
    def outcomes(self, obj, key):
        """What `SlotShim_SelfData` and `SlotShim_FindData` return and print."""
        return [access(is_self, obj, c.address(key), checked.by_key) for is_self in (True, False)]

    def reports(self, outcome, mistake):
        self.assertEqual(outcome[0], 0)
        self.assertRegex(outcome[1], rf"checked.c:\d+: SlotShim_\w+Data: {mistake}")

    def test_an_unbound_key(self):
        key = new_key()
        for outcome in self.outcomes(from_spec(size=-8, tp_token=key)(), key):
            self.reports(outcome, "the key is not bound")

    def test_only_self_data_needs_an_instance(self):
        key = new_key()
        cls = from_spec(size=-8, tp_token=key)
        api.SlotShim_KeyBind(key, cls)
        obj = subclass(cls)()
        self.assertEqual(self.outcomes(obj, key), [(api.PyObject_GetTypeData(obj, cls), "")] * 2)
        as_self, as_other = self.outcomes([], key)
        self.reports(as_self, "a 'list' object is not an instance")
        self.assertEqual(as_other, (0, ""))

    def test_a_class_that_has_the_key_at_another_offset(self):
        key = new_key()
        api.SlotShim_KeyBind(key, from_spec(size=-8, tp_token=key))
        for outcome in self.outcomes(from_spec(list, size=-8, tp_token=key)(), key):
            self.reports(outcome, "class 'tests.C' has the key as its token but is not bound")

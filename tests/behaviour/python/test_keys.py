"""A key leads from an object to its type data."""

import gc
import sys

import probe
import support as s
from capi import address, api


@s.for_each_constructor(globals())
class Keys:
    def bound(self, bases=None, **fields):
        key = s.new_key()
        cls = self.make(bases, size=-8, tp_token=key, **fields)
        self.assertEqual(api.SlotShim_KeyBind(key, cls), 0)
        return cls, key

    def assert_finds(self, obj, cls, key):
        found = api.SlotShim_SelfData(obj, key), api.SlotShim_FindData(obj, key)
        self.assertEqual(found, (api.PyObject_GetTypeData(obj, cls),) * 2)

    def test_the_data_of_an_instance_and_of_any_subclass(self):
        for base in object, list, Exception, s.Plain:
            cls, key = self.bound(base)
            in_c = self.make(cls, size=-24, tp_token=s.new_key())
            for derived in cls, in_c, s.subclass(s.Empty, in_c):
                self.assert_finds(derived(), cls, key)

    def test_each_class_of_a_chain_has_its_own_data(self):
        base, base_key = self.bound()
        cls, key = self.bound(base)
        obj = cls()
        self.assert_finds(obj, base, base_key)
        self.assert_finds(obj, cls, key)
        self.assertEqual(api.SlotShim_FindData(base(), key), 0)

    def test_the_data_of_a_metaclass(self):
        meta, key = self.bound(type)
        cls = self.make(metaclass=meta)
        for each in cls, s.subclass(cls):
            self.assert_finds(each, meta, key)
        self.assertEqual(api.SlotShim_FindData(cls(), key), 0)

    def test_other_objects_have_none(self):
        cls, key = self.bound(list)
        for other in [], 1.5, s.Plain(), cls, self.bound(list)[0](), None:
            self.assertEqual(api.SlotShim_FindData(other, key), 0)
        self.assertEqual(api.SlotShim_FindData(cls(), None), 0)

    def test_an_unbound_key_finds_nothing(self):
        key = s.new_key()
        self.assertEqual(api.SlotShim_FindData(self.make(size=-8, tp_token=key)(), key), 0)

    def test_a_key_serves_every_class_with_its_token_and_offset(self):
        _, key = self.bound(list)
        again = self.make(list, size=-40, tp_token=key)
        self.assertEqual(api.SlotShim_KeyBind(key, again), 0)
        self.assert_finds(again(), again, key)

    def test_binding_to_another_offset_is_refused_and_changes_nothing(self):
        cls, key = self.bound()
        other = self.make(list, size=-8, tp_token=key)
        self.refuses(SystemError, "tests.C offset", api.SlotShim_KeyBind, key, other)
        self.assert_finds(cls(), cls, key)

    def test_binding_needs_the_class_that_has_the_token(self):
        cls, key = self.bound()
        for other in s.subclass(cls), self.make(size=-8), self.bound()[0], list:
            self.refuses(SystemError, "Py_tp_token", api.SlotShim_KeyBind, key, other)
        self.refuses(TypeError, "class", api.SlotShim_KeyBind, key, cls())
        self.refuses(SystemError, "NULL", api.SlotShim_KeyBind, None, cls)
        self.refuses(SystemError, "NULL", api.SlotShim_KeyBind, key, None)

    def test_a_key_holds_no_reference(self):
        key = s.new_key()
        cls = self.make(size=-8, tp_token=key)
        before = sys.getrefcount(cls)
        api.SlotShim_KeyBind(key, cls)
        self.assertEqual(sys.getrefcount(cls), before)

    def test_the_data_is_found_after_the_collector_has_cleared_the_classes(self):
        cls, key = self.bound()
        obj = s.subclass(cls, __slots__=())()
        expected, word = api.PyObject_GetTypeData(obj, cls), id(obj)
        gc.disable()
        self.addCleanup(gc.enable)
        for each in type(obj), cls:
            s.clear(each)
        self.assertEqual(api.SlotShim_FindData(word, key), expected)

    def test_a_pending_exception_is_left_alone(self):
        cls, key = self.bound()
        for obj, expected in (cls(), True), (s.Plain(), False):
            arguments = api.SlotShim_FindData.address, id(obj), address(key)
            found, error = probe.between({}.popitem, tuple, *arguments)
            self.assertEqual((bool(found), type(error)), (expected, KeyError))

"""Classes that take part in the protocols of slotshim_compat.h."""

import ctypes
import sys

import callee
import capi as c
import support as s
from capi import api

own = c.bind(callee)


def read(counter):
    return ctypes.c_long.from_address(counter).value


@s.for_each_constructor(globals())
class Protocols:
    def test_an_instance_is_called_through_its_vectorcall_function(self):
        cls = self.make(
            size=own.size,
            flags=own.vectorcall_flag,
            tp_init=own.init_callable,
            tp_call=own.PyVectorcall_Call.address,
            tp_members=s.members(s.special("__vectorcalloffset__", own.vectorcall, 0)),
        )
        for obj in cls(), s.subclass(cls)():
            self.assertEqual(obj(1, b=2)[1], (obj, 1, (1, 2), ("b",)))
            self.assertEqual(obj.__call__(1), (False, (obj, 1, (1,), None)))
        # The flag would not survive a detour through a tuple.
        obj = cls()
        self.assertEqual(callee.call(obj, 1), (True, (obj, 1, (1,), None)))
        self.refuses(TypeError, "", cls.__new__(cls))

    def test_an_instance_exports_its_buffer_and_gets_it_back(self):
        obj = self.make(
            size=own.size,
            bf_getbuffer=own.get_buffer,
            bf_releasebuffer=own.release_buffer,
            tp_members=s.members(s.member("exports", own.exports, 0)),
        )()
        with memoryview(obj) as view:
            view[1] = 7
            self.assertEqual((view.obj, obj.exports), (obj, 1))
        self.assertEqual((bytes(obj), obj.exports), (b"\0\7\0\0", 0))

    def test_a_managed_dict_is_shown_as_an_attribute(self):
        obj = self.make(size=-c.WORD, tp_getset=own.dict_table, **s.managed())()
        self.assertEqual(obj.__dict__, {})
        obj.a, obj.__dict__["b"] = 1, 2
        self.assertEqual((vars(obj), obj.b), ({"a": 1, "b": 2}, 2))
        self.refuses(AttributeError, "", getattr, self.make(tp_getset=own.dict_table)(), "__dict__")

    def test_a_finalizer_runs_once_and_may_revive_the_instance(self):
        cls = self.make(
            flags=c.HAVE_GC,
            tp_traverse=api.traverse_type,
            tp_finalize=own.finalize,
            tp_dealloc=own.dealloc_finalizing,
        )
        revived, before = [], read(own.freed)
        cls.finalize = lambda obj: revived.append(obj)
        obj = cls()
        self.assertEqual(own.PyObject_GC_IsFinalized(obj), 0)
        del obj
        self.assertEqual((len(revived), read(own.freed)), (1, before))
        self.assertEqual(own.PyObject_GC_IsFinalized(revived[0]), 1)
        revived.clear()
        self.assertEqual((revived, read(own.freed)), ([], before + 1))

    def test_a_frozen_class_keeps_its_attributes_and_can_be_an_immutable_base(self):
        cls = self.make()
        cls.constant = 1
        self.refuses(TypeError, "mutable base", own.PyType_Freeze, self.make(cls))
        self.assertEqual(own.PyType_Freeze(cls), 0)
        self.assertEqual(self.make(cls, flags=c.IMMUTABLETYPE).constant, 1)
        self.assertEqual(own.PyType_Freeze(self.make(cls)), 0)

    def test_a_frozen_class_refuses_assignment(self):
        if s.VERSION < (3, 10):
            self.skipTest("this version does not enforce Py_TPFLAGS_IMMUTABLETYPE")
        cls = self.make()
        own.PyType_Freeze(cls)
        self.refuses(TypeError, "immutable", setattr, cls, "constant", 1)


class Vectorcall(s.Case):
    def test_a_callee_that_breaks_the_rules_is_named(self):
        if hasattr(sys, "gettotalrefcount"):
            self.skipTest("a debug build aborts for such a callee")
        for argument in None, s.Plain():
            with self.assertRaisesRegex(SystemError, "misbehave"):
                callee.call(callee.misbehave, argument)

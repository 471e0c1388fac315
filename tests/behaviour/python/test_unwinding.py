"""What unwinds through CPython unwinds through the library, wherever it runs foreign code."""

import ctypes
import gc
import os
import types
import unittest

from children import forked, in_new_process

import capi as c
import support as s
from capi import WORD, address, api

try:
    import thrower
except ImportError:
    thrower = None


def throwing_method(name):
    return s.array(c.Method, [(name.encode(), thrower.throws, c.METH_NOARGS)])


def throwing_when_freed():
    """The only reference to an object whose `tp_dealloc` throws."""
    cls = s.keep(s.from_spec(tp_dealloc=thrower.throws))
    allocate = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_ssize_t)
    return allocate(api.PyType_GenericAlloc.address)(cls, 0)


def replay(test, number):
    """Stands in for fork: runs a test up to its call of that number, and makes only that call."""
    case = Exceptions(test)
    case.only = number
    getattr(case, test)()
    raise AssertionError(f"{test} has no call {number}")


@unittest.skipUnless(thrower, "there is no C++ compiler")
class Exceptions(s.Case):
    calls, only = 0, None

    def caught(self, function, *arguments, through=None):
        """Each call has a process of its own, because CPython's frames do not tidy up either."""
        words = map(address, [getattr(function, "address", function), *arguments])

        def call():
            gc.disable()
            os._exit(0 if (through or thrower.catches)(*words) else 1)

        s.keep(arguments)
        self.calls += 1
        if hasattr(os, "fork"):
            self.assertEqual(forked(call), 0)
        elif self.only is None:
            in_new_process(replay, self._testMethodName, self.calls)
        elif self.only == self.calls:
            call()

    def test_the_check_sees_a_call_that_does_not_throw(self):
        self.assertRaises(AssertionError, self.caught, api.PyModule_Exec, s.make_module())

    def test_from_an_exec_slot(self):
        for extra in {}, {"mod_gil": 1, "mod_abi": api.abi_info}:
            definition = s.module_def(s.legacy((2, thrower.throws), **extra))
            module = api.PyModule_FromDefAndSpec2(definition, s.module_spec(), 3)
            self.caught(api.PyModule_ExecDef, module, definition)
            self.caught(api.PyModule_Exec, module)
            self.caught(s.own("PyModule_ExecDef"), module, s.own("PyModule_GetDef")(module))
        self.caught(api.PyModule_Exec, s.make_module(mod_exec=thrower.throws))

    def test_from_a_create_slot(self):
        spec, table = s.module_spec(), s.module_slots(mod_create=thrower.throws)
        self.caught(api.PyModule_FromSlotsAndSpec, table, spec)
        self.caught(api.SlotShim_ModuleFromSlots, table, -1, spec)
        self.caught(
            api.PyModule_FromDefAndSpec2, api.SlotShim_ModuleDefFromSlots(table, -1), spec, 3
        )
        for extra in {}, {"mod_abi": api.abi_info}:
            definition = s.module_def(s.legacy((1, thrower.throws), **extra))
            self.caught(api.PyModule_FromDefAndSpec2, definition, spec, 3)

    def test_from_a_spec(self):
        spec = s.keep(s.from_spec(tp_getattro=thrower.throws)())
        self.caught(api.PyModule_FromSlotsAndSpec, s.module_slots(), id(spec))

    def test_from_the_state_hooks_of_a_module(self):
        for hook, slot in ("traverse", "tp_traverse"), ("clear", "tp_clear"):
            fields = {"mod_state_size": WORD, f"mod_state_{hook}": thrower.throws}
            module = s.keep(s.make_module(**fields))
            gc.disable()
            api.PyModule_Exec(module)
            self.caught(s.get_slot(types.ModuleType, slot), module, api.exec_counting, None)
            # The hook must not run in this process, so the collector forgets the module.
            ctypes.pythonapi.PyObject_GC_UnTrack(ctypes.py_object(module))
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(module))
            gc.enable()

    def test_from_a_metaclass(self):
        shared = api.PyExtensibleType_Import()
        for metaclass in (
            s.from_spec(shared, tp_methods=throwing_method("mro")),
            s.from_spec(shared, tp_alloc=thrower.throws),
            # Here the library's own `mro` calls the one that throws.
            s.subclass(shared, s.from_spec(type, tp_methods=throwing_method("mro"))),
        ):
            table = s.class_slots(metaclass=metaclass)
            self.caught(api.PyType_FromMetaclass, metaclass, None, s.spec(), None)
            self.caught(api.PyType_FromSlots, table)
            self.caught(api.SlotShim_TypeFromSlots, table, -1)

    def test_from_a_visitor(self):
        obj = s.from_spec(**s.managed())()
        obj.name = s.Plain()
        self.caught(api.PyObject_VisitManagedDict, obj, thrower.throws, None)
        cls = s.from_extras(tp_custom_slots=s.custom((3, 30)))
        self.caught(s.get_slot(type(cls), "tp_traverse"), cls, thrower.throws, None)

    def test_from_a_deallocator(self):
        module, name = s.make_module(), s.text("name")
        self.caught(api.PyModule_Add, [], name, throwing_when_freed())
        obj = s.from_spec(**s.managed())()
        for holder in module, obj:
            holder.name = c.take(throwing_when_freed())
        self.caught(api.PyModule_AddObjectRef, module, name, s.Plain)
        self.caught(api.PyObject_ClearManagedDict, obj)
        for holder in module, obj:
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(holder.name))

    @unittest.skipUnless(hasattr(thrower, "cleans_up"), "only glibc ends a thread by unwinding")
    def test_a_thread_that_ends_runs_its_destructors(self):
        module = s.make_module(mod_exec=thrower.ends_thread)
        self.caught(api.PyModule_Exec, module, through=thrower.cleans_up)

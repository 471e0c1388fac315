"""Whichever allocation fails, a constructor succeeds or raises MemoryError, and leaves nothing."""

import ctypes
import functools
import gc
import os
import unittest
import weakref
from types import ModuleType

import consumer
import drift
import statics
from children import in_new_process, needs_fork
from failures import CAN_FAIL, Failure, mishandled, sweep
from interpreter_faults import excuses, native
from scenarios import SCENARIOS, Call, Case, Fresh, expect, for_each_scenario, status

import capi as c
import support as s
from capi import address, api

needs_hooks = unittest.skipUnless(CAN_FAIL, "this build has no _testcapi.set_nomemory")


@needs_hooks
@for_each_scenario
class EachAllocation(Case):
    def check(self, call):
        name = self.id().rpartition(".test_")[2]
        call()
        reasons = excuses(name)
        if not reasons:
            noticed = sweep(call, Failure.check)
            # 3.15 initialises a definition in place.
            if name != "definition_initialised" or s.VERSION < (3, 15):
                self.assertGreater(noticed, 0)
            call()
            return
        if not hasattr(os, "fork"):
            self.skipTest("some CPythons crash here, and this platform has no fork")
        numbers = mishandled(call)
        self.assertLessEqual(len(numbers), len(reasons), f"{numbers} go wrong; known: {reasons}")
        if numbers:
            self.skipTest(f"only the allocation where {' or '.join(sorted(set(reasons)))}")


def fail_first_call(name):
    """Each failure meets a library that was never called, and the next call must succeed."""
    call = SCENARIOS[name]()
    gc.freeze()

    def check(failure):
        is_noticed = failure.check_once()
        call()
        return is_noticed

    numbers, reasons = mishandled(call, check, quiet=False), excuses(name)
    assert len(numbers) <= len(reasons), f"{numbers} go wrong; known: {reasons}"


@needs_hooks
@needs_fork
class FirstCall(Case):
    def test_class(self):
        in_new_process(fail_first_call, "class_with_managed_pointers")

    def test_metaclass(self):
        in_new_process(fail_first_call, "custom_slots_metaclass")

    def test_module(self):
        in_new_process(fail_first_call, "module_from_sized_arrays")

    def test_definition(self):
        in_new_process(fail_first_call, "definition_from_an_export_hook")


@needs_hooks
@unittest.skipUnless(hasattr(statics, "plain"), "the limited API has no static classes")
class StaticClasses(Case):
    """These never die, so there is no leak to measure."""

    @unittest.skipIf(
        s.VERSION >= (3, 12), "from 3.12, the interpreter readies these classes itself"
    )
    def test_a_class_that_was_not_readied_can_be_readied_again(self):
        base, flags, attempts = statics.plain(object), c.HAVE_GC | c.MANAGED_WEAKREF, []

        def unready():
            attempts.append(statics.plain(base, flags, 0, 0, False))
            return attempts[-1]

        arguments = Fresh(lambda: ModuleType("tests.m")), Fresh(unready)
        call = Call(api.PyModule_AddType, *arguments, read=status, use=lambda *_: None)
        self.assertGreater(sweep(call, Failure.check_once), 0)
        size = statics.plain(base, flags).__basicsize__
        for pointer in attempts:
            api.PyModule_AddType(ModuleType("tests.m"), pointer)
            obj = c.borrow(pointer)()
            self.assertEqual((type(obj).__basicsize__, weakref.ref(obj)()), (size, obj))

    def test_a_custom_slot_table_is_complete_or_untouched(self):
        base, tables = statics.extensible(object, address(s.custom((3, 30))), 1, 1), []

        def ready():
            tables.append(s.custom((5, 50)))
            return functools.partial(statics.extensible, base, address(tables[-1]), 1, 2)

        def use(cls, _):
            expect(consumer.table(cls()), [(3, 30), (5, 50)])
            tables.pop()

        call = Call(api.PyObject_CallNoArgs, Fresh(ready), use=use, base=base)
        self.assertGreater(sweep(call, Failure.check_once), 0)
        self.assertEqual({(table[0].id, table[1].id) for table in tables}, {(5, 0)})


@needs_hooks
@needs_fork
class Controls(Case):
    """The checks see each kind of mishandling."""

    def test_a_failure_without_an_exception(self):
        def free(word):
            ctypes.pythonapi.PyMem_Free(ctypes.c_void_p(word))
            return word or None

        self.assertEqual(mishandled(native("PyMem_Malloc", 8, read=free)), [0])

    def leaves(self, residue):
        """How many allocations are reported for a call whose failure runs `residue`."""
        read = lambda word: c.take(word) if word else residue()  # noqa: E731
        return len(mishandled(native("PyList_New", 0, read=read, base=s.Empty)))

    @drift.needs_blocks
    def test_a_leak(self):
        self.assertEqual(self.leaves(lambda: None), 0)
        self.assertEqual(self.leaves(lambda: s.KEPT.append(s.Plain())), 1)

    def test_a_class_that_is_left(self):
        kept = {}
        self.assertEqual(self.leaves(lambda: kept.update(cls=s.subclass(s.Empty))), 1)

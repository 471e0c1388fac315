"""Creating and dropping classes and modules leaves no references and no memory blocks behind.

SLOTSHIM_CYCLES=10000 gives the long form.
"""

import ctypes
import importlib.util
import os

import drift
import tenancy
from scenarios import SCENARIOS, Case, expect, for_each_scenario, has_thing

import capi as c
import support as s
from capi import api

CYCLES = int(os.environ.get("SLOTSHIM_CYCLES", "20"))
WARM_UP = min(CYCLES // 4, 100)


def measure(action, cycles=CYCLES):
    drift.repeat(action, WARM_UP)
    return drift.drift(action, cycles)


def load(name, file="hooked"):
    return tenancy.load(name, importlib.util.find_spec(file).origin)


class Measured(Case):
    def check(self, action):
        self.assertEqual(measure(action), (0, 0))
        # The calls were still worth making: valgrind may be watching them.
        if drift.UNCOUNTED:
            self.skipTest(drift.UNCOUNTED)


@for_each_scenario
class Constructors(Measured):
    pass


class Imports(Measured):
    def test_export_hook(self):
        self.check(lambda: has_thing(load("hooked")))

    def test_export_hook_with_a_non_ascii_name(self):
        self.check(lambda: has_thing(load("h\u00e1\u010dek")))

    def test_definition_from_slots(self):
        self.check(lambda: has_thing(load("drafted")))

    def test_classic_definition(self):
        self.check(lambda: has_thing(load("classic")))

    def test_failing_export_hook(self):
        self.check(lambda: self.assertRaises(KeyError, load, "failing"))

    def test_module_with_every_kind_of_class(self):
        self.check(lambda: tenancy.check(load("tenant", "tenant")))


class Lookups(Measured):
    def test_hits_and_misses(self):
        module = s.make_module(mod_token=api.holder_token)
        base = s.from_slots(module=module, **s.holder())
        cls, found = s.subclass(base), ctypes.c_void_p()

        def look_up():
            expect(api.PyType_GetModuleByToken(cls, api.holder_token), module)
            expect(api.PyType_GetBaseByToken(cls, api.holder_token, found), 1)
            expect(c.take(found.value), base)
            expect(api.PyType_GetBaseByToken(cls, api.abi_info, found), 0)
            self.assertRaises(TypeError, api.PyType_GetModuleByToken, cls, api.abi_info)
            self.assertRaises(TypeError, api.PyType_GetModule, cls)
            self.assertRaises(TypeError, api.PyObject_GetItemData, ())

        self.check(look_up)


@drift.needs_blocks
class Controls(Case):
    """The measure sees a leak."""

    def test_a_class_that_is_not_released(self):
        call, leaked = SCENARIOS["class_from_spec"](), []
        call.read = lambda word: leaked.append(word) or c.borrow(word)
        self.assertGreaterEqual(measure(call, 10)[1], 2 * 10)
        for word in leaked:
            c.take(word)

    def test_one_block(self):
        allocate = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_size_t)(
            ("PyMem_Malloc", ctypes.pythonapi)
        )
        self.assertEqual(measure(lambda: allocate(8), 10), (0, 10))

    @drift.needs_references
    def test_one_reference(self):
        victim = ctypes.py_object(s.Plain())
        self.assertEqual(measure(lambda: ctypes.pythonapi.Py_IncRef(victim), 10), (10, 0))

"""Importing the modules of hooked.c, each through another kind of entry point."""

import ctypes

import hooked

import capi as c
from capi import api
from support import REFERENCE, VERSION, Case, load, out, own, slots_of, spec, subclass, token


class Hooks(Case):
    def check(self, module, name):
        self.assertEqual((module.__name__, module.__doc__), (name, "From a hook."))
        self.assertEqual(out(api.PyModule_GetStateSize, module), (0, 24))
        self.assertEqual(ctypes.string_at(api.PyModule_GetState(module), 24), bytes(24))
        self.assertIs(api.PyType_GetModule(module.Thing), module)

    def test_a_hooks_array_is_the_token_and_there_is_no_definition(self):
        self.check(hooked, "hooked")
        self.assertEqual((token(hooked), api.PyModule_GetDef(hooked)), (hooked.slots_address, 0))
        found = api.PyType_GetModuleByToken(subclass(hooked.Thing), hooked.slots_address)
        self.assertIs(found, hooked)

    def test_each_import_is_a_new_module_with_the_same_token(self):
        again = load("package.hooked", hooked.__file__)
        self.check(again, "package.hooked")
        self.assertNotEqual(api.PyModule_GetState(again), api.PyModule_GetState(hooked))
        self.assertEqual(token(again), token(hooked))
        for first, second in (again, hooked), (hooked, again):
            cls = subclass(first.Thing, second.Thing)
            self.assertIs(api.PyType_GetModuleByToken(cls, token(hooked)), first)

    def test_a_diamond_is_searched_in_the_order_of_the_mro(self):
        near = load("hooked", hooked.__file__)
        right = api.PyType_FromModuleAndSpec(near, spec(), hooked.Thing)
        cls = subclass(subclass(hooked.Thing), right)
        self.assertIs(api.PyType_GetModuleByToken(cls, token(hooked)), near)

    def test_an_imported_module_is_collected(self):
        self.dies_with(lambda marker: setattr(load("hooked", hooked.__file__), "marker", marker))

    def test_a_name_that_is_not_ascii(self):
        module = load("h\xe1\u010dek", hooked.__file__)
        self.check(module, "h\xe1\u010dek")
        self.assertEqual(token(module), hooked.slots_address)

    def test_an_exception_from_the_hook_is_passed_on(self):
        self.refuses(KeyError, "hook failed", load, "failing", hooked.__file__)

    def test_the_hook_is_exported_only_from_a_floor_of_3_15(self):
        library = ctypes.PyDLL(hooked.__file__)
        self.assertEqual(hasattr(library, "PyModExport_hooked"), REFERENCE)
        self.assertTrue(hasattr(library, "PyInit_hooked"))

    def test_a_definition_from_slots_is_visible_and_is_the_token(self):
        module = load("drafted", hooked.__file__)
        self.check(module, "drafted")
        definition = own("PyModule_GetDef")(module)
        self.assertEqual((api.PyModule_GetDef(module), token(module)), (definition, definition))
        self.assertIs(api.PyType_GetModuleByDef(module.Thing, definition), module)

    def test_gil_and_interpreter_slots_reach_the_versions_that_know_them(self):
        expected = {3: 2} if VERSION >= (3, 12) else {}
        expected.update({4: 1} if VERSION >= (3, 13) else {})
        for name in ["classic", "drafted"] + ([] if REFERENCE else ["hooked"]):
            module = load(name, hooked.__file__)
            self.assertIs(api.PyType_GetModule(module.Thing), module)
            rows = slots_of(c.ModuleDef.from_address(own("PyModule_GetDef")(module)))
            numbers = {3: 3, 4: 4, 86: 3, 87: 4}
            self.assertEqual({numbers[n]: value for n, value in rows if n in numbers}, expected)

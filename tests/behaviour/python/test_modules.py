"""Modules from slot arrays and from a PyModuleDef, and the functions that examine them."""

import _imp
import ctypes
import gc
import sys
import types
import unittest
import warnings

import capi as c
from capi import WORD, api
from support import (
    VERSION,
    Case,
    Plain,
    counter,
    from_spec,
    keep,
    legacy,
    make_module,
    methods,
    module_def,
    module_slots,
    module_spec,
    nest,
    out,
    own,
    slot,
    slots,
    slots_of,
    state_hooks,
    text,
    token,
)

FUTURE_ABI = c.ABIInfo(major=2)
HOOKS = {"traverse": api.traverse_state, "clear": api.clear_state, "free": api.free_state}
# A valid value for each slot that may be given only once.
ONCE = {
    "mod_name": "tests.m",
    "mod_doc": "Text.",
    "mod_methods": methods("f"),
    "mod_token": 8,
    "mod_exec": api.exec_counting,
    "mod_create": api.create_from_spec,
    "mod_gil": 1,
    "mod_multiple_interpreters": 1,
    **state_hooks(),
}


def state_size(module):
    status, size = out(api.PyModule_GetStateSize, module, kind=ctypes.c_ssize_t)
    assert status == 0
    return size


def from_def(definition, spec=None):
    return api.PyModule_FromDefAndSpec2(definition, spec or module_spec(), 3)


class State:
    """`self.stateful(exec)` makes a module with the probe's state hooks."""

    def test_state_is_allocated_by_exec_and_kept(self):
        module = self.stateful(api.exec_counting)
        self.assertEqual((api.PyModule_GetState(module), state_size(module)), (0, WORD))
        before = counter("execs")
        self.assertEqual((api.PyModule_Exec(module), counter("execs")), (0, before + 1))
        state = api.PyModule_GetState(module)
        self.assertEqual(ctypes.string_at(state, WORD), bytes(WORD))
        self.assertEqual((api.PyModule_Exec(module), counter("execs")), (0, before + 2))
        self.assertEqual(
            (api.PyModule_GetState_DuringGC(module), state_size(module)), (state, WORD)
        )

    def test_an_exception_from_exec_is_passed_on(self):
        self.refuses(KeyError, "exec failed", api.PyModule_Exec, self.stateful(api.exec_failing))

    def test_no_hook_is_called_before_the_state_exists(self):
        before = counter("hooks_without_state"), counter("frees")
        module = self.stateful(api.exec_counting)
        gc.collect()
        module.cycle = module
        del module
        gc.collect()
        self.assertEqual((counter("hooks_without_state"), counter("frees")), before)

    def test_the_hooks_collect_a_cycle_through_the_state(self):
        def make(marker):
            module = self.stateful(api.exec_holding_self)
            api.PyModule_Exec(module)
            self.assertEqual(gc.get_referents(module).count(module), 1)
            module.marker = marker

        before = counter("frees")
        self.dies_with(make)
        self.assertEqual(counter("frees"), before + 1)


class FromSlots(State, Case):
    def create(self, table, spec):
        return api.PyModule_FromSlotsAndSpec(table, spec)

    def make(self, *entries, spec=None, **values):
        return self.create(module_slots(*entries, **values), spec or module_spec())

    def stateful(self, function):
        return self.make(mod_exec=function, **state_hooks())

    def created(self, result, **values):
        spec = module_spec(create=lambda definition: result)
        return self.make(spec=spec, mod_create=api.create_from_spec, **values)

    def test_the_abi_slot_is_enough(self):
        module = self.make()
        self.assertEqual((type(module), module.__name__), (types.ModuleType, "tests.m"))
        self.assertIsNone(module.__doc__)
        self.assertEqual(
            (api.PyModule_GetDef(module), token(module), state_size(module)), (0, 0, 0)
        )
        self.assertEqual(api.PyModule_Exec(module), 0)

    def test_the_name_comes_from_the_spec(self):
        module = self.make(mod_name="other", spec=module_spec("h\xe1\u010dek"))
        self.assertEqual(module.__name__, "h\xe1\u010dek")
        self.refuses(SystemError, "module tests.m:", self.make, slot(5000), mod_name="other")

    def test_a_spec_needs_a_name_that_is_text(self):
        self.refuses(AttributeError, "name", self.make, spec=Plain())
        self.refuses(TypeError, "", self.make, spec=module_spec(5))

    def test_doc_methods_and_token(self):
        module = self.make(mod_doc="Text.", mod_methods=methods("f"), mod_token=0x1000)
        self.assertEqual((module.__doc__, module.f(), token(module)), ("Text.", "first", 0x1000))
        self.assertEqual((module.f.__self__, module.f.__module__), (module, "tests.m"))

    def test_data_is_left_unchanged_and_may_be_freed_after_the_call(self):
        name, doc, old = text("name"), text("Text."), legacy(mod_exec=api.exec_counting)
        given = slot("mod_name", name, 0), slot("mod_doc", doc, 0), slot("mod_slots", old, 0)
        table = module_slots(*given, mod_token=8, **state_hooks())
        before, execs = (bytes(table), bytes(old)), counter("execs")
        module = self.create(table, module_spec())
        self.assertEqual((bytes(table), bytes(old)), before)
        for memory in name, doc, old, table:
            ctypes.memset(memory, 0xDD, ctypes.sizeof(memory))
        api.PyModule_Exec(module)
        self.assertEqual((module.__doc__, token(module), counter("execs")), ("Text.", 8, execs + 1))

    def test_the_free_hook_needs_no_state_if_none_was_asked_for(self):
        calls = []
        hook = ctypes.PYFUNCTYPE(None, ctypes.c_void_p)(calls.append)
        place = id(self.make(mod_state_free=hook))
        # Without the GIL, only the collector frees a module.
        gc.collect()
        self.assertEqual(calls, [place])

    def test_the_abi_slot_is_required_and_each_one_is_checked(self):
        self.refuses(
            SystemError, "tests.m Py_mod_abi required", self.create, slots(), module_spec()
        )
        self.assertEqual(self.make(slot("mod_abi", api.abi_info)).__name__, "tests.m")
        self.refuses(ImportError, "tests.m", self.make, slot("mod_abi", FUTURE_ABI))

    def test_a_negative_state_size_is_refused(self):
        self.refuses(
            SystemError, "tests.m Py_mod_state_size negative", self.make, mod_state_size=-1
        )

    def test_repeats_are_refused(self):
        for name, value in ONCE.items():
            entry = slot(name, value)
            self.refuses(SystemError, f"tests.m Py_{name} once", self.make, entry, entry)
        nested = legacy((2, api.exec_counting), (2, api.exec_counting))
        self.refuses(SystemError, "Py_mod_exec once", self.make, mod_slots=nested)

    def test_null_is_refused_but_for_numbers(self):
        numbers = {"mod_gil", "mod_multiple_interpreters", "mod_state_size"}
        for name in {*ONCE, "mod_abi"} - numbers - {"mod_create"}:
            self.refuses(SystemError, f"tests.m Py_{name} NULL", self.make, slot(name))
        self.assertEqual(state_size(self.make(**dict.fromkeys(numbers, 0))), 0)

    def test_a_null_create_function_gives_one_warning(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.assertEqual(self.make(mod_create=None, mod_doc="Text.").__doc__, "Text.")
        self.assertEqual([warning.category for warning in caught], [DeprecationWarning])

    def test_methods_must_be_static(self):
        entry = slot("mod_methods", methods("f"), 0)
        self.refuses(SystemError, "tests.m Py_mod_methods PySlot_STATIC", self.make, entry)

    def test_class_slots_and_unknown_ids_are_refused(self):
        for name in "tp_repr", "tp_name", "tp_slots", "mp_length":
            self.refuses(SystemError, f"tests.m Py_{name} belong", self.make, slot(name, "a.B"))
        self.refuses(SystemError, "tests.m 5000 unknown", self.make, slot(5000))
        self.assertEqual(self.make(slot(5000, 1, c.OPTIONAL), mod_doc="D").__doc__, "D")

    def test_tables_nest_four_deep(self):
        table = slots(mod_slots=legacy(slot_subslots=slots(mod_doc="D")))
        self.assertEqual(self.make(slot_subslots=nest(table, 1)).__doc__, "D")
        self.refuses(SystemError, "tests.m nests", self.make, slot_subslots=nest(table, 2))

    def test_every_slot_at_once(self):
        spec = module_spec(create=lambda definition: types.ModuleType("made"))
        module, before = self.make(spec=spec, **ONCE), counter("execs")
        api.PyModule_Exec(module)
        found = module.__name__, module.f(), token(module), state_size(module), counter("execs")
        self.assertEqual(found, ("made", "first", 8, WORD, before + 1))

    def test_a_create_function_gets_the_spec_and_no_definition(self):
        made, seen = type("Module", (types.ModuleType,), {})("made"), []
        spec = module_spec(create=lambda definition: seen.append(definition) or made)
        self.assertIs(self.make(slot(1, api.create_from_spec), spec=spec, mod_doc="Text."), made)
        self.assertEqual((seen, made.__doc__, api.PyModule_GetDef(made)), ([0], "Text.", 0))

    def test_an_exception_from_create_is_passed_on(self):
        spec = module_spec(create=lambda definition: 1 / 0)
        self.refuses(ZeroDivisionError, "", self.make, spec=spec, mod_create=api.create_from_spec)

    def test_create_may_return_any_object_unless_a_slot_needs_a_module(self):
        made = self.created(Plain(), mod_doc="Text.", mod_methods=methods("f"))
        self.assertEqual((type(made), made.__doc__, made.f()), (Plain, "Text.", "first"))
        for name in ["mod_token", "mod_exec", *state_hooks()]:
            self.refuses(SystemError, "tests.m", self.created, Plain(), **{name: ONCE[name]})

    def test_a_module_may_outlive_the_failure_of_its_creation(self):
        made, table = types.ModuleType("made"), methods("f", "g")
        table[1].flags |= 0x10  # METH_CLASS
        self.refuses(ValueError, "", self.created, made, mod_methods=table, **state_hooks())
        gc.collect()
        self.assertEqual(made.f(), "first")


class WithExtras(FromSlots):
    def create(self, table, spec):
        return api.SlotShim_ModuleFromSlots(table, -1, spec)


class FromDefinition(State, Case):
    def refuses(self, error, words, *call):
        """From 3.15 the interpreter reads the definition, and complains in its own words."""
        super().refuses(error, words if VERSION < (3, 15) else "", *call)

    def stateful(self, function):
        return from_def(module_def(legacy((2, function)), size=WORD, **HOOKS))

    def test_the_definition_is_visible_and_is_the_token(self):
        definition = module_def(size=24)
        self.assertEqual(api.PyModuleDef_Init(definition), c.address(definition))
        module = from_def(definition)
        found = api.PyModule_GetDef(module), token(module), state_size(module)
        self.assertEqual(found, (c.address(definition), c.address(definition), 24))

    def test_new_slots_are_passed_on_where_known_and_the_array_is_unchanged(self):
        table = legacy((4, 1), (2, api.exec_counting), (3, 2), (2, api.exec_holding_self))
        definition, before = module_def(table), bytes(table)
        since = {2: (3, 8), 3: (3, 12), 4: (3, 13)}
        expected = [row for row in slots_of(definition) if since[row[0]] <= VERSION]
        api.PyModuleDef_Init(definition)
        first = definition.slots
        api.PyModuleDef_Init(definition)
        self.assertEqual((slots_of(definition), definition.slots), (expected, first))
        self.assertEqual(bytes(table), before)
        self.assertEqual(
            own("PyModule_FromDefAndSpec2")(definition, module_spec(), 3).__doc__, None
        )

    def test_only_init_changes_the_definition(self):
        table = legacy((4, 1), (3, 2), (2, api.exec_counting), mod_abi=api.abi_info)
        definition = module_def(table, size=WORD, **HOOKS)
        fields = lambda: bytes(definition)[c.ModuleDef.name.offset :]  # noqa: E731
        before = fields(), bytes(table), counter("execs")
        module = from_def(definition)
        self.assertEqual((api.PyModule_GetDef(module), token(module)), (c.address(definition),) * 2)
        api.PyModule_ExecDef(module, definition)
        self.assertEqual((fields(), bytes(table), counter("execs") - 1), before)
        self.assertEqual(own("PyModule_GetDef")(module), c.address(definition))

        earlier = from_def(definition)
        table[2].value = api.exec_failing
        for module in earlier, from_def(definition):
            self.refuses(KeyError, "", api.PyModule_ExecDef, module, definition)

    def test_the_import_system_can_execute_a_module_with_new_slots(self):
        table = legacy((4, 1), (2, api.exec_holding_self), mod_abi=api.abi_info)
        definition = module_def(table, size=WORD, **HOOKS)
        for execute in _imp.exec_dynamic, api.PyModule_Exec:
            module, frees = from_def(definition), counter("frees")
            execute(module)
            _imp.exec_dynamic(module)
            self.assertEqual(gc.get_referents(module).count(module), 1)
            self.assertEqual(api.PyModule_GetDef(module), c.address(definition))
            del module
            gc.collect()
            self.assertEqual(counter("frees"), frees + 1)

    def test_an_exec_function_may_execute_its_module_again(self):
        calls = []

        @ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.py_object)
        def execute(module):
            calls.append(module)
            return api.PyModule_Exec(module) if len(calls) == 1 else 0

        module = from_def(module_def(legacy((2, execute), mod_abi=api.abi_info)))
        _imp.exec_dynamic(module)
        self.assertEqual(calls, [module] * 2)

    def test_the_hooks_of_an_initialised_definition_serve_every_way_to_execute(self):
        definition = module_def(legacy((2, api.exec_holding_self)), size=WORD, **HOOKS)
        api.PyModuleDef_Init(definition)
        before = counter("frees")
        for execute in _imp.exec_dynamic, api.PyModule_Exec:
            execute(from_def(definition))
        gc.collect()
        self.assertEqual(counter("frees"), before + 2)

    def test_hooks_wait_for_the_state_whatever_came_before_init(self):
        def create(definition):
            api.PyModule_ExecDef(from_def(definition), definition)

        def init_and_reset_the_header(definition):
            api.PyModuleDef_Init(definition)
            definition.import_state[1] = None

        had_state, get_state = [], own("PyModule_GetState")

        @keep
        @ctypes.PYFUNCTYPE(ctypes.c_int, *[ctypes.c_void_p] * 3)
        def traverse(module, *_):
            had_state.append(bool(get_state(module)))
            return 0

        # The collector must not run a hook that is written in Python.
        gc.disable()
        self.addCleanup(gc.enable)
        for prepare in create, init_and_reset_the_header:
            definition = module_def(legacy(), size=WORD, traverse=c.address(traverse))
            prepare(definition)
            had_state.clear()
            initialised = api.PyModuleDef_Init(definition)
            module = own("PyModule_FromDefAndSpec2")(initialised, module_spec(), 3)
            gc.get_referents(module)
            own("PyModule_ExecDef")(module, definition)
            gc.get_referents(module)
            self.assertEqual(had_state, [True])

    @unittest.skipIf(VERSION >= (3, 15), "3.15 keeps the size that it saw at creation")
    def test_the_state_has_the_size_that_the_definition_has_when_it_is_executed(self):
        definition = module_def(legacy(mod_abi=api.abi_info), size=WORD)
        module = from_def(definition)
        definition.size = 4096
        api.PyModule_ExecDef(module, definition)
        self.assertEqual(ctypes.string_at(api.PyModule_GetState(module), 4096), bytes(4096))

    def test_making_modules_uses_up_no_numbers_of_definitions(self):
        first, reused, last = (module_def(legacy(mod_abi=api.abi_info)) for _ in range(3))
        api.PyModuleDef_Init(first)
        for _ in range(5):
            from_def(reused)
            make_module()
        api.PyModuleDef_Init(last)
        self.assertEqual(last.import_state[1] - first.import_state[1], 2)

    def test_init_leaves_a_fault_to_the_import(self):
        create = own("PyModule_FromDefAndSpec2")
        for error, words, table in [
            (SystemError, "tests.m 5000", legacy((4, 1), (5000, 1))),
            (ImportError, "tests.m", legacy(mod_abi=FUTURE_ABI)),
        ]:
            definition = module_def(table)
            self.refuses(error, words, create, api.PyModuleDef_Init(definition), module_spec(), 3)
            self.assertEqual(definition.slots, c.address(table))

    def test_a_new_slot_at_the_end_is_dropped_too(self):
        module = from_def(module_def(legacy((2, api.exec_counting), mod_abi=api.abi_info)))
        self.assertEqual(api.PyModule_Exec(module), 0)

    def test_a_definition_that_needs_nothing_is_not_touched(self):
        table = legacy((2, api.exec_counting))
        definition = module_def(table, **HOOKS)
        api.PyModuleDef_Init(definition)
        self.assertEqual((definition.slots, definition.free), (c.address(table), api.free_state))

    def test_hooks_survive_many_imports(self):
        definition = module_def(legacy((2, api.exec_holding_self)), size=WORD, **HOOKS)
        before = counter("frees")
        for _ in range(3):
            api.PyModule_ExecDef(from_def(definition), definition)
        gc.collect()
        self.assertEqual(counter("frees"), before + 3)

    def test_each_hook_is_guarded_on_its_own(self):
        before = counter("hooks_without_state")
        for name, hook in HOOKS.items():
            module = from_def(module_def(size=WORD, **{name: hook}))
            module.cycle = module
        del module
        gc.collect()
        self.assertEqual(counter("hooks_without_state"), before)

    def test_every_exec_runs_in_order_from_nested_tables(self):
        inner = slots(mod_exec=api.exec_counting, mod_slots=legacy(mod_exec=api.exec_failing))
        table = legacy(("mod_exec", api.exec_counting), (92, inner), (2, api.exec_counting))
        module, before = types.ModuleType("m"), counter("execs")
        self.refuses(KeyError, "", api.PyModule_ExecDef, module, module_def(table))
        self.assertEqual(counter("execs"), before + 2)

    def test_nested_tables_must_be_static(self):
        table = legacy(slot_subslots=slots(slot("slot_subslots", slots(), 0)))
        self.refuses(SystemError, "tests.m Py_slot_subslots STATIC", from_def, module_def(table))

    def test_a_slot_may_repeat_a_field_but_not_contradict_it(self):
        definition = module_def(doc=b"D", size=WORD, methods=c.address(methods("f")), **HOOKS)
        fields = {"mod_name": "name", "mod_doc": "doc", "mod_methods": "methods"}
        fields.update({f"mod_state_{name}": name for name in ("size", *HOOKS)})
        place = c.address(definition)
        same = {
            name: ctypes.c_void_p.from_address(place + getattr(c.ModuleDef, field).offset).value
            for name, field in fields.items()
        }
        same["mod_token"] = place
        for name in same:
            definition.slots = c.address(legacy((name, "other")))
            self.refuses(SystemError, f"tests.m Py_{name} PyModuleDef", from_def, definition)
        definition.slots = c.address(legacy(**same))
        self.assertEqual([from_def(definition).f() for _ in range(2)], ["first"] * 2)

    def test_wrong_slots_are_refused(self):
        self.refuses(SystemError, "tests.m 5000", from_def, module_def(legacy((5000, 1))))
        self.refuses(SystemError, "Py_mod_gil once", from_def, module_def(legacy((4, 1), (4, 1))))
        self.refuses(ImportError, "tests.m", from_def, module_def(legacy(mod_abi=FUTURE_ABI)))

    def test_a_create_function_gets_the_definition(self):
        definition = module_def(legacy(mod_create=api.create_from_spec, mod_gil=1))
        spec = module_spec(create=lambda given: types.ModuleType(str(given)))
        self.assertEqual(from_def(definition, spec).__name__, str(c.address(definition)))


class OtherModules(Case):
    def test_a_python_module_has_nothing(self):
        module = types.ModuleType("m")
        self.assertEqual(
            (api.PyModule_GetDef(module), token(module), state_size(module)), (0, 0, 0)
        )
        self.assertEqual(api.PyModule_Exec(module), 0)

    def test_a_single_phase_module_has_a_definition_and_no_state(self):
        self.assertEqual((token(sys), state_size(sys)), (own("PyModule_GetDef")(sys), -1))


class Adding(Case):
    def test_only_add_takes_the_reference(self):
        module, value = make_module(), Plain()
        before = sys.getrefcount(value)
        self.assertEqual(api.PyModule_AddObjectRef(module, text("a"), value), 0)
        self.assertEqual(sys.getrefcount(value), before + 1)
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(value))
        self.assertEqual(api.PyModule_Add(module, text("b"), value), 0)
        self.assertEqual(sys.getrefcount(value), before + 2)
        self.assertEqual((module.a, module.b), (value, value))

    def test_add_takes_the_reference_when_it_fails(self):
        value = Plain()
        before = sys.getrefcount(value)
        self.refuses(TypeError, "module", api.PyModule_AddObjectRef, [], text("a"), id(value))
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(value))
        self.refuses(TypeError, "module", api.PyModule_Add, [], text("a"), id(value))
        self.assertEqual(sys.getrefcount(value), before)

    def test_a_null_value_keeps_the_pending_exception(self):
        module, name = make_module(), text("a")
        for function in api.PyModule_Add, api.PyModule_AddObjectRef:
            words = function.address, id(module), c.address(name), 0
            status, error = c.probe.between(lambda: 1 / 0, int, *words)
            self.assertEqual((ctypes.c_int(status).value, type(error)), (-1, ZeroDivisionError))
            self.refuses(SystemError, "", function, module, name, None)
        self.assertFalse(hasattr(module, "a"))

    def test_a_class_is_added_under_its_short_name(self):
        module, cls = make_module(), from_spec(name="a.b.Short")
        before = sys.getrefcount(cls)
        self.assertEqual([api.PyModule_AddType(module, kind) for kind in (cls, list)], [0, 0])
        self.assertEqual(sys.getrefcount(cls), before + 1)
        self.assertEqual((module.Short, module.list), (cls, list))

    def test_a_module_without_a_dict_is_refused(self):
        if VERSION >= (3, 11):
            self.skipTest("every module has a dict from 3.11")
        if api.SLOTSHIM_FLOOR >= 0x030A0000:
            self.skipTest("this build calls CPython's own function, which crashes")
        module = types.ModuleType.__new__(types.ModuleType)
        if hasattr(sys, "gettotalrefcount"):
            self.skipTest("a debug build asserts that every module has a dict")
        self.refuses(SystemError, "__dict__", api.PyModule_AddObjectRef, module, text("a"), Plain)

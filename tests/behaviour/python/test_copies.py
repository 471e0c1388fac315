"""What one copy of the library makes, another copy understands."""

import ctypes
import gc
import weakref

import consumer
import hooked
import second

import capi as c
from capi import WORD, api
from support import (
    ALIGN,
    Case,
    Plain,
    class_slots,
    counter,
    custom,
    data,
    fill,
    from_extras,
    from_slots,
    from_spec,
    legacy,
    make_module,
    managed,
    module_def,
    module_spec,
    out,
    state_hooks,
    subclass,
    unused_copy,
)

TOKEN = 0x1000
BOTH = c.MANAGED_DICT | c.MANAGED_WEAKREF


class SecondCopy(Case):
    def setUp(self):
        super().setUp()
        self.other = self.copy()

    def copy(self):
        other = c.bind(second)
        from_spec(api=other)
        return other

    def test_it_is_another_copy(self):
        self.assertNotEqual(
            self.other.SlotShim_TypeFromSlots.address, api.SlotShim_TypeFromSlots.address
        )

    def test_type_data(self):
        cls = from_slots(list, size=-8, **managed(BOTH))
        obj = subclass(cls)()
        self.assertEqual(
            self.other.PyObject_GetTypeData(obj, cls), api.PyObject_GetTypeData(obj, cls)
        )
        self.assertEqual(self.other.PyType_GetTypeDataSize(cls), ALIGN)

    def test_tokens_and_modules_of_classes(self):
        module = make_module(mod_token=TOKEN)
        cls = from_slots(module=module, tp_token=TOKEN)
        derived = subclass(cls)
        self.assertEqual(
            out(self.other.PyType_GetBaseByToken_DuringGC, derived, TOKEN), (1, id(cls))
        )
        self.assertEqual(self.other.PyType_GetSlot(cls, c.ID["tp_token"]), TOKEN)
        self.assertIs(self.other.PyType_GetModule(cls), module)
        self.assertIs(self.other.PyType_GetModuleByToken(derived, TOKEN), module)

    def test_modules_from_slots(self):
        module = make_module(mod_token=TOKEN, mod_exec=api.exec_holding_self, **state_hooks())
        self.assertEqual(out(self.other.PyModule_GetToken, module), (0, TOKEN))
        self.assertEqual(out(self.other.PyModule_GetStateSize, module), (0, WORD))
        self.assertEqual(self.other.PyModule_GetDef(module), 0)
        self.other.PyModule_Exec(module)
        self.assertIs(ctypes.py_object.from_address(api.PyModule_GetState(module)).value, module)

    def test_modules_from_a_hook(self):
        self.assertEqual(out(self.other.PyModule_GetToken, hooked), (0, hooked.slots_address))
        self.assertIs(
            self.other.PyType_GetModuleByToken(hooked.Thing, hooked.slots_address), hooked
        )

    def test_a_definition_that_both_copies_use(self):
        hooks = {"traverse": api.traverse_state, "clear": api.clear_state, "free": api.free_state}
        definition = module_def(legacy((2, api.exec_holding_self), (4, 1)), size=WORD, **hooks)
        api.PyModuleDef_Init(definition)
        self.other.PyModuleDef_Init(definition)
        adapted = bytes(definition)
        # Copies that each wrapped the other's hooks would call each other for ever.
        api.PyModuleDef_Init(definition)
        self.assertEqual(bytes(definition), adapted)
        before = counter("frees")
        for copy in api, self.other, api:
            copy.PyModule_Exec(copy.PyModule_FromDefAndSpec2(definition, module_spec(), 3))
        gc.collect()
        self.assertEqual(counter("frees"), before + 3)

    def test_a_managed_dict_is_visited_and_cleared(self):
        functions = {
            "tp_traverse": self.other.traverse_managed,
            "tp_clear": self.other.clear_managed,
        }
        cls = from_slots(size=-8, **{**managed(), **functions})

        def make(marker):
            for obj in cls(), subclass(cls)():
                obj.cycle = obj, marker

        self.dies_with(make)
        obj = cls()
        obj.name = Plain()
        reference = weakref.ref(obj.name)
        self.other.PyObject_ClearManagedDict(obj)
        self.assertIsNone(reference())

    def test_subclasses_keep_clear_of_managed_pointers(self):
        base = from_slots(size=-8, **managed(BOTH))
        embedding = object.__basicsize__ + 64
        for size in -8, embedding:
            cls = from_slots(base, size=size, api=self.other)
            obj = cls()
            obj.name, reference = 1, weakref.ref(obj)
            fill(data(obj, base))
            fill(
                data(obj, cls)
                if size < 0
                else (ctypes.c_ubyte * 64).from_address(id(obj) + size - 64)
            )
            self.assertEqual((obj.name, weakref.getweakrefs(obj)), (1, [reference]))

    def test_a_module_whose_definition_has_newer_slots(self):
        definition = module_def(legacy((2, api.exec_holding_self), mod_gil=1), size=WORD)
        module = api.PyModule_FromDefAndSpec2(definition, module_spec(), 3)
        self.assertEqual(out(self.other.PyModule_GetToken, module), (0, c.address(definition)))
        self.other.PyModule_ExecDef(module, definition)
        state = ctypes.py_object.from_address(api.PyModule_GetState(module))
        self.assertIs(state.value, module)

    def test_custom_slots(self):
        base = from_extras(tp_custom_slots=custom((3, 30)))
        cls = self.other.SlotShim_TypeFromSlots(
            class_slots(base, tp_custom_slots=custom((5, 50))), -1
        )
        self.assertEqual(consumer.table(subclass(cls)()), [(3, 30), (5, 50)])

    def test_a_metaclass_with_data(self):
        meta = from_slots(type, size=-64)
        cls = from_slots(from_slots(metaclass=meta), api=self.other)
        self.assertEqual((type(cls), any(data(cls, meta))), (meta, False))


class UnusedCopy(SecondCopy):
    def copy(self):
        return unused_copy(self)

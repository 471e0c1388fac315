"""Finding a class's base by token, and its module; also during a collection."""

import ctypes
import gc
import sys
import types
import unittest

import capi as c
from capi import api
from support import (
    VERSION,
    Case,
    Empty,
    Plain,
    clear,
    counter,
    data_offset,
    for_each_constructor,
    from_spec,
    get_slot,
    holder,
    library_only,
    make_module,
    module_def,
    module_spec,
    out,
    spec,
    state_hooks,
    subclass,
)

TOKEN, OTHER = 0x1000, 0x2000


def base_by_token(cls, token=TOKEN):
    """The base, or None. The four ways to ask must agree."""
    status, found = out(api.PyType_GetBaseByToken, cls, token)
    base = c.take(found)
    assert status == (base is not None)
    assert out(api.PyType_GetBaseByToken_DuringGC, cls, token) == (status, found)
    assert api.PyType_GetBaseByToken(cls, token, None) == status
    assert api.PyType_GetBaseByToken_DuringGC(cls, token, None) == status
    return base


def module_by_token(cls, token=TOKEN):
    """The module. The three ways to ask must agree."""
    quietly = api.PyType_GetModuleByToken_DuringGC(cls, token)
    assert api.PyType_GetModuleByToken(cls, token) is quietly
    assert api.PyType_GetModuleByDef(cls, token) is quietly
    return quietly


@for_each_constructor(globals())
class Tokens:
    def test_a_token_is_found_from_every_subclass_and_not_inherited(self):
        cls = self.make(tp_token=TOKEN)
        self.assertEqual((base_by_token(cls), get_slot(cls, "tp_token")), (cls, TOKEN))
        derived = cls
        for make in [subclass, self.make] * 5:
            derived = make(derived)
            self.assertEqual((base_by_token(derived), get_slot(derived, "tp_token")), (cls, 0))

    def test_other_classes_do_not_have_it(self):
        for cls in object, list, type, Plain, self.make(), self.make(tp_token=OTHER):
            self.assertIsNone(base_by_token(cls))
        self.assertIsNone(base_by_token(self.make(metaclass=self.make(type, tp_token=TOKEN))))

    def test_the_nearest_class_wins(self):
        base = self.make(tp_token=TOKEN)
        near, other = self.make(base, tp_token=TOKEN), self.make(base, tp_token=OTHER)
        self.assertEqual([base_by_token(subclass(near)), base_by_token(other)], [near, base])

    def test_a_diamond_is_searched_in_the_order_of_the_mro(self):
        top = self.make(tp_token=TOKEN)
        left, right = self.make(top), self.make(top, tp_token=TOKEN)
        self.assertIs(base_by_token(subclass(left, right)), right)

    def test_every_position_in_the_mro_is_searched(self):
        chain = [object]
        for token in range(1, 9):
            module = sys if token % 3 == 0 else None
            chain.append(self.make(chain[-1], tp_token=token, module=module))
            for cls in chain[-1], subclass(chain[-1]):
                found = [base_by_token(cls, each) for each in range(1, token + 2)]
                self.assertEqual(found, [*chain[1:], None])

    def test_a_token_is_found_among_any_number_of_python_classes(self):
        below = object
        for _ in range(6):
            cls = owner = self.make(below, tp_token=TOKEN)
            for _ in range(13):
                self.assertEqual((base_by_token(cls), base_by_token(cls, 1)), (owner, None))
                cls = subclass(cls)
            below = subclass(below)

    def test_a_custom_mro_is_followed(self):
        first, second = self.make(tp_token=TOKEN), self.make(tp_token=TOKEN)
        for order, expected in ([second, first], second), ([], None):
            meta = subclass(type, mro=lambda cls, order=order: [cls, *order, object])
            self.assertIs(base_by_token(self.make((first, second), metaclass=meta)), expected)

    def test_a_class_that_is_missing_from_its_mro_has_its_own_token(self):
        meta = subclass(type, mro=lambda cls: [Empty, object])
        cls = self.make(metaclass=meta, tp_token=TOKEN)
        self.assertIs(base_by_token(cls), cls)

    @unittest.skipIf(
        VERSION >= (3, 14) and hasattr(sys, "gettotalrefcount"),
        "a debug build asserts that an MRO starts with its class",
    )
    def test_a_class_comes_before_its_mro_and_in_place_of_the_first_entry(self):
        first = self.make(tp_token=TOKEN)
        meta = subclass(type, mro=lambda cls: [first, cls, object])
        cls = self.make(metaclass=meta, tp_token=TOKEN)
        self.assertIs(base_by_token(cls), cls)
        self.assertIsNone(base_by_token(self.make(metaclass=meta)))

    def test_a_secondary_base_is_searched(self):
        mixin = self.make(tp_token=TOKEN)
        self.assertIs(base_by_token(subclass(list, mixin)), mixin)

    def test_new_bases_are_followed(self):
        first, second = self.make(tp_token=TOKEN), self.make(tp_token=OTHER)
        cls = subclass(first, __slots__=())
        self.assertIs(base_by_token(cls), first)
        cls.__bases__ = (second,)
        self.assertEqual((base_by_token(cls), base_by_token(cls, OTHER)), (None, second))

    def test_a_token_is_found_before_the_mro_exists(self):
        base, seen = self.make(tp_token=TOKEN), []
        meta = subclass(type, mro=lambda cls: seen.append(base_by_token(cls)) or type.mro(cls))
        meta("Sub", (Empty, base), {})
        self.assertEqual(seen, [base])

    def test_only_the_plain_form_gives_a_reference(self):
        cls = self.make(tp_token=TOKEN)
        before = sys.getrefcount(cls)
        out(api.PyType_GetBaseByToken_DuringGC, cls, TOKEN)
        api.PyType_GetBaseByToken(cls, TOKEN, None)
        self.assertEqual(sys.getrefcount(cls), before)
        _, found = out(api.PyType_GetBaseByToken, cls, TOKEN)
        self.assertEqual(sys.getrefcount(cls), before + 1)
        c.take(found)

    def test_a_copied_namespace_carries_no_token_or_module(self):
        copy = type("Copy", (), dict(vars(self.make(tp_token=TOKEN, module=sys))))
        self.assertIsNone(base_by_token(copy))
        self.assertIsNone(api.PyType_GetModule_DuringGC(copy))

    def test_token_and_data_outlast_the_clearing_of_the_class(self):
        cls = self.make(list, size=-8, tp_token=TOKEN, module=make_module())
        derived = subclass(Empty, cls)
        obj = derived()
        offset = data_offset(obj, cls)
        for cleared in derived, cls:
            clear(cleared)
            self.assertIs(base_by_token(derived), cls)
            self.assertIs(base_by_token(cls), cls)
            self.assertIsNone(base_by_token(derived, OTHER))
            self.assertEqual(api.PyObject_GetTypeData_DuringGC(obj, cls), id(obj) + offset)

    def test_dealloc_finds_its_class_when_both_are_collected(self):
        cls = self.make(**holder())
        for kind in cls, subclass(cls):
            obj = kind()
            obj.held = obj
        del cls, kind, obj
        before = counter("found_in_dealloc")
        gc.collect()
        self.assertEqual(counter("found_in_dealloc"), before + 2)


@for_each_constructor(globals())
class Modules:
    def test_a_class_has_its_module_and_its_state(self):
        module = make_module(mod_state_size=8)
        cls = self.make(module=module)
        states = api.PyType_GetModuleState, api.PyType_GetModuleState_DuringGC
        self.assertEqual([get(cls) for get in states], [0, 0])
        api.PyModule_Exec(module)
        self.assertEqual([get(cls) for get in states], [api.PyModule_GetState(module)] * 2)
        self.assertIs(api.PyType_GetModule(cls), module)
        self.assertIs(api.PyType_GetModule_DuringGC(cls), module)

    def test_the_module_is_not_inherited(self):
        base = self.make(module=sys)
        for cls in list, subclass(base), self.make(base), self.make(tp_token=TOKEN):
            for name in "PyType_GetModule", "PyType_GetModuleState":
                self.refuses(TypeError, cls.__name__, getattr(api, name), cls)
            self.assertIsNone(api.PyType_GetModule_DuringGC(cls))
            self.assertEqual(api.PyType_GetModuleState_DuringGC(cls), 0)

    def test_a_module_is_found_by_its_token(self):
        module, other = make_module(mod_token=TOKEN), make_module(mod_token=OTHER)
        cls = self.make(module=module)
        derived = subclass(list, self.make(cls, module=other))
        self.assertIs(module_by_token(cls), module)
        self.assertEqual([module_by_token(derived, t) for t in (TOKEN, OTHER)], [module, other])

    def test_a_definition_is_its_modules_token(self):
        definition = module_def()
        module = api.PyModule_FromDefAndSpec2(definition, module_spec(), 3)
        self.assertIs(module_by_token(subclass(self.make(module=module)), definition), module)

    def test_a_missing_module_is_a_type_error(self):
        cls = self.make(module=make_module(mod_token=OTHER), tp_token=TOKEN)
        for kind in cls, subclass(cls), list, self.make(module=types.ModuleType("m")):
            for function in api.PyType_GetModuleByToken, api.PyType_GetModuleByDef:
                self.refuses(TypeError, f"superclass {kind.__name__}", function, kind, TOKEN)
            self.assertIsNone(api.PyType_GetModuleByToken_DuringGC(kind, TOKEN))

    @library_only
    def test_a_module_slot_with_another_object_is_passed_over(self):
        module = make_module(mod_token=TOKEN)
        cls = self.make(self.make(module=module), module=Plain)
        self.assertIs(module_by_token(cls), module)

    def test_a_diamond_is_searched_in_the_order_of_the_mro(self):
        far, near = make_module(mod_token=TOKEN), make_module(mod_token=TOKEN)
        top = self.make(module=far)
        left, right = self.make(top), self.make(top, module=near)
        self.assertIs(module_by_token(subclass(left, right)), near)
        self.assertIs(module_by_token(right), near)
        self.assertIs(module_by_token(left), far)

    def test_a_custom_mro_is_followed(self):
        near, far = make_module(mod_token=TOKEN), make_module(mod_token=TOKEN)
        first, second = self.make(module=near), self.make(module=far)

        def found(bases, *order):
            meta = subclass(type, mro=lambda cls: [cls, *order, object])
            return api.PyType_GetModuleByToken_DuringGC(self.make(bases, metaclass=meta), TOKEN)

        self.assertIs(found(object, first), near)
        self.assertIs(found((first, second), second, first), far)
        self.assertIsNone(found(first))

    def test_only_the_token_form_gives_a_reference(self):
        module = make_module(mod_token=TOKEN)
        cls = self.make(module=module)
        before = sys.getrefcount(module)
        module_by_token(cls), api.PyType_GetModule(cls), api.PyType_GetModule_DuringGC(cls)
        self.assertEqual(sys.getrefcount(module), before)

    @library_only
    def test_a_module_is_found_from_a_cleared_subclass(self):
        module = make_module(mod_token=TOKEN)
        cls = self.make(module=module)
        derived = subclass(cls)
        clear(derived)
        self.assertIs(api.PyType_GetModuleByToken_DuringGC(derived, TOKEN), module)
        clear(cls)
        # On 3.8 the collector clears the module's holder on its own, and not with the class.
        expected = None if VERSION >= (3, 9) else module
        self.assertIs(api.PyType_GetModuleByToken_DuringGC(derived, TOKEN), expected)
        self.assertIs(api.PyType_GetModule_DuringGC(cls), expected)

    def test_a_class_keeps_its_module_alive(self):
        cls = self.make(module=make_module(mod_doc="Alive."))
        gc.collect()
        self.assertEqual(api.PyType_GetModule(cls).__doc__, "Alive.")

    def test_a_module_and_its_class_are_collected_together(self):
        def through_the_namespace(marker):
            module = make_module()
            module.marker, module.cls = marker, self.make(module=module, tp_token=TOKEN)

        def through_the_state(marker):
            # Without a clear function, only the class can break this cycle.
            hooks = state_hooks()
            del hooks["mod_state_clear"]
            module = make_module(**hooks)
            api.PyModule_Exec(module)
            held = marker, self.make(module=module)
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(held))
            ctypes.c_void_p.from_address(api.PyModule_GetState(module)).value = id(held)

        self.dies_with(through_the_namespace)
        self.dies_with(through_the_state)


class Diamonds(Case):
    """A search that followed every path through these classes would not end."""

    def ladder(self):
        rungs = [from_spec(tp_token=TOKEN, module=make_module(mod_token=TOKEN))]
        for _ in range(100):
            sides = [subclass(rungs[-1], __slots__=()) for _ in range(2)]
            rungs += [*sides, subclass(*sides, __slots__=())]
        return rungs

    def test_the_search_is_linear(self):
        root, *_, cls = self.ladder()
        self.assertEqual((base_by_token(cls), base_by_token(cls, OTHER)), (root, None))
        self.assertIs(module_by_token(cls), api.PyType_GetModule(root))
        self.assertIsNone(api.PyType_GetModuleByToken_DuringGC(cls, OTHER))

    @library_only
    def test_the_search_is_linear_after_the_collector_has_cleared_the_classes(self):
        root, *rungs = self.ladder()
        for cls in rungs:
            clear(cls)
        self.assertIs(api.PyType_GetModuleByToken_DuringGC(cls, TOKEN), api.PyType_GetModule(root))
        self.assertIsNone(api.PyType_GetModuleByToken_DuringGC(cls, OTHER))
        # From 3.14 the interpreter searches for a base itself, and follows every path.
        if VERSION < (3, 14):
            self.assertEqual((base_by_token(cls), base_by_token(cls, OTHER)), (root, None))


class Specs(Case):
    def test_a_null_token_stands_for_the_spec(self):
        given = spec(tp_token=None)
        for cls in api.PyType_FromSpec(given), api.PyType_FromMetaclass(None, None, given, None):
            self.assertEqual(get_slot(cls, "tp_token"), c.address(given))
            self.assertIs(base_by_token(subclass(cls), given), cls)
        self.assertEqual(get_slot(from_spec(), "tp_token"), 0)

    def test_the_older_constructor_takes_a_module(self):
        self.assertIs(api.PyType_GetModule(api.PyType_FromModuleAndSpec(sys, spec(), None)), sys)

    def test_a_null_token_cannot_be_looked_for(self):
        result = ctypes.c_void_p(1)
        self.refuses(SystemError, "NULL", api.PyType_GetBaseByToken, from_spec(), None, result)
        self.assertIsNone(result.value)

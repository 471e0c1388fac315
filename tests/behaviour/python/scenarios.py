"""One call of each constructor for each kind of class and module, and for each way to be refused.

A scenario is a function that builds its C data once and returns a `Call`, which can be repeated.
Where a constructor calls back, the callback is written in C, so that no Python code runs in it.
"""

import contextlib
import ctypes
import functools
import gc
import importlib.util
import sys
import weakref
from types import ModuleType

import consumer

import capi as c
import probe
import support as s
from capi import WORD, address, api

SCENARIOS = {}


def scenario(build):
    SCENARIOS[build.__name__] = build
    return build


def for_each_scenario(case):
    """Gives a case class one test for each scenario, which passes the call to `self.check`."""
    for name, build in SCENARIOS.items():
        setattr(case, f"test_{name}", lambda self, build=build: self.check(build()))
    return case


class Case(s.Case):
    """Hides older objects from the collector, which makes a collection cheap."""

    def setUp(self):
        gc.freeze()
        self.addCleanup(gc.unfreeze)
        super().setUp()
        gc.collect()


def expect(actual, expected):
    if actual != expected:
        raise AssertionError(f"{actual!r} != {expected!r}")


@contextlib.contextmanager
def collector_thresholds(*thresholds):
    saved = gc.get_threshold()
    gc.set_threshold(*thresholds)
    try:
        yield
    finally:
        gc.set_threshold(*saved)


class Fresh:
    """An argument that is made anew for each call."""

    def __init__(self, make):
        self.make = make


class Call:
    """A C function and its arguments.

    The call raises `error`, or else `use` checks its result and arguments. `read` turns the
    returned word into the result, or into None for a failure. A new class would be a subclass of
    `base`, which is None if the call goes on, and may fail, after the class is complete.
    """

    def __init__(self, function, *arguments, use=None, error=None, read=c.take, base=object):
        self.function, self.arguments = getattr(function, "address", function), arguments
        self.use, self.error, self.read, self.base = use, error, read, base

    def attempt(self, before=tuple, after=tuple):
        """Calls between `before` and `after`, and checks a result. Returns any exception."""
        arguments = [a.make() if isinstance(a, Fresh) else a for a in self.arguments]
        word, error = probe.between(before, after, self.function, *map(address, arguments))
        result = self.read(word)
        if (result is None) == (error is None):
            raise AssertionError(f"the call returned {result!r} and raised {error!r}")
        if error is None:
            expect(self.error, None)
            self.use(result, *arguments)
        return error

    def __call__(self):
        error = self.attempt()
        expect(error and type(error), self.error)


def status(word):
    return None if ctypes.c_int(word).value < 0 else True


def static(word):
    return word or None


def fresh_module(**values):
    slots, spec = s.module_slots(**values), s.module_spec()
    return Fresh(lambda: api.PyModule_FromSlotsAndSpec(slots, spec))


# Classes


def use_class(cls, *_):
    """Uses the class and a subclass. Each keeps an instance, if the collector can free that."""
    expect((cls.__module__, cls.__qualname__), ("tests", "C"))
    expect(cls in type.__subclasses__(cls.__base__), True)
    for each in cls, s.subclass(cls):
        obj = each()
        if any(referent is each for referent in gc.get_referents(obj)):
            each.instance = obj
        if each.__dictoffset__:
            obj.attribute = []
        if each.__weakrefoffset__:
            expect(weakref.ref(obj)() is obj, True)


def class_call(check=None, base=object, error=None, make=api.PyType_FromSlots, **fields):
    def use(cls, *_):
        use_class(cls)
        if check:
            expect(check(cls), True)

    fields.setdefault("bases", None if base is object else base)
    slots = s.class_slots(**s.keep(fields))
    count = [-1] if make is api.SlotShim_TypeFromSlots else []
    return Call(make, slots, *count, use=use, error=error, base=base)


def described():
    """The fields of a class that gives the constructor many names to create."""
    getters = s.array(c.GetSet, [(b"computed", api.say_first)])
    return {
        "size": -2 * WORD,
        "tp_doc": "C(a, b)\n--\n\nSome text.",
        "tp_members": s.members(s.member("first", 0), s.member("second", WORD)),
        "tp_methods": s.methods("one", "two"),
        "tp_getset": getters,
        "tp_repr": api.say_second,
    }


def is_described(cls):
    obj = cls()
    found = cls.__doc__, obj.first, obj.second, obj.two(), obj.computed, repr(obj)
    return found == ("Some text.", 0, 0, "first", "first", "second")


@scenario
def class_from_spec():
    return Call(api.PyType_FromSpec, s.spec(), use=use_class)


@scenario
def class_from_spec_with_bases():
    return Call(api.PyType_FromSpecWithBases, s.spec(-8), (s.Empty, list), use=use_class, base=list)


@scenario
def class_from_module_and_spec():
    def use(cls, module, *_):
        use_class(cls)
        expect(api.PyType_GetModule(cls), module)
        module.cls = cls

    return Call(api.PyType_FromModuleAndSpec, fresh_module(), s.spec(), None, use=use)


@scenario
def class_from_metaclass():
    metaclass = s.from_spec(type, size=-24)

    def use(cls, *_):
        use_class(cls)
        expect((type(cls), any(s.data(cls, metaclass))), (metaclass, False))
        s.fill(s.data(cls, metaclass))

    return Call(api.PyType_FromMetaclass, metaclass, None, s.spec(), None, use=use)


@scenario
def class_that_is_a_metaclass():
    def use(metaclass, *_):
        cls = metaclass("C", (), {"__module__": "tests"})
        s.fill(s.data(cls, metaclass))
        use_class(cls)

    return Call(api.PyType_FromSlots, s.class_slots(type, size=-24), use=use, base=type)


@scenario
def class_with_members_methods_and_doc():
    return class_call(is_described, **described())


@scenario
def class_with_a_token():
    def holds_itself(cls):
        obj = cls()
        obj.held = obj
        return s.get_slot(cls, "tp_token") == api.holder_token

    return class_call(holds_itself, **s.holder())


@scenario
def class_with_items():
    def has_items(cls):
        obj = api.PyType_GenericAlloc(cls, 3)
        return api.PyObject_GetItemData(obj) == id(obj) + cls.__basicsize__

    size = object.__basicsize__ + WORD
    return class_call(has_items, size=size, itemsize=WORD, flags=c.ITEMS_AT_END)


def has_both_pointers(cls):
    return cls.__dictoffset__ != 0 and cls.__weakrefoffset__ != 0


@scenario
def class_with_managed_pointers():
    def holds_itself(cls):
        obj = cls()
        obj.itself = obj
        return has_both_pointers(cls)

    return class_call(holds_itself, size=-8, **s.managed(c.MANAGED_DICT | c.MANAGED_WEAKREF))


@scenario
def class_with_special_members():
    table = s.members(s.special("__dictoffset__", 0), s.special("__weaklistoffset__", WORD))
    collected = {"flags": c.HAVE_GC, "tp_traverse": api.traverse_type}
    return class_call(has_both_pointers, size=-2 * WORD, tp_members=table, **collected)


@scenario
def class_on_a_python_base():
    return class_call(has_both_pointers, s.Plain, size=-8)


@scenario
def class_from_sized_arrays():
    fields = described()
    size, doc = fields.pop("size"), fields.pop("tp_doc")
    sized = c.STATIC | c.SIZED_ARRAY
    nested = s.slots(
        s.slot("tp_doc", doc + " Not this.", c.SIZED_ARRAY, len(doc)),
        s.slot("tp_members", fields.pop("tp_members"), sized, 2),
        s.slot("tp_methods", fields.pop("tp_methods"), sized, 2),
        tp_slots=s.legacy(**fields),
    )
    return class_call(
        is_described, make=api.SlotShim_TypeFromSlots, size=size, slot_subslots=nested
    )


@scenario
def class_refused_for_a_slot():
    return class_call(error=SystemError, tp_doc="Some text.", mod_doc="A module's.")


@scenario
def class_refused_for_its_layout():
    return class_call(base=tuple, error=SystemError, size=-8)


@scenario
def class_refused_for_its_bases():
    return class_call(base=list, error=TypeError, bases=(list, dict))


@scenario
def class_refused_for_its_metaclass():
    return class_call(error=TypeError, metaclass=s.subclass(type, __new__=print))


@scenario
def class_refused_for_its_mro():
    return class_call(base=s.Empty, error=TypeError, bases=(object, s.Empty), **described())


@scenario
def class_refused_by_a_warning_once_ready():
    return class_call(error=DeprecationWarning, name="Undotted", module=s.make_module())


# Custom slots


def has_table(*pairs):
    def check(cls):
        return all(consumer.table(each()) == list(pairs) for each in (cls, s.subclass(cls)))

    return check


def extensible(**fields):
    return s.from_extras(tp_custom_slots=s.custom((3, 30), (5, 50)), **fields)


@scenario
def custom_slots_metaclass():
    interpreter = api.PyThreadState_GetInterpreter(s.own("PyThreadState_Get")())
    private = c.borrow(s.own("PyInterpreterState_GetDict")(interpreter))

    def forget(word=0):
        """Makes the next call create the metaclass again."""
        private.pop("extensibletype_v1", None)
        was_published = hasattr(sys.modules.pop("_extensibletype", None), "extensibletype_v1")
        if was_published and not word:
            gc.collect()  # It was complete, and only its second entry failed.
        return c.take(word)

    def use(metaclass):
        expect(has_table((3, 30))(metaclass("C", (), {"__customslots__": {3: 30}})), True)

    forget()
    return Call(api.PyExtensibleType_Import, use=use, read=forget, base=type)


@scenario
def custom_slots_class():
    fields = {"make": api.SlotShim_TypeFromSlots, "tp_custom_slots": s.custom((5, 51), (7, 70))}
    return class_call(has_table((3, 30), (5, 51), (7, 70)), extensible(), **fields)


@scenario
def custom_slots_inherited():
    return class_call(has_table((3, 30), (5, 50)), extensible(), size=-8)


def python_class_call(table, **outcome):
    base = extensible()
    namespace = {"__module__": "tests", "__slots__": (), "__customslots__": table}
    make = functools.partial(type(base), "C", (base,), namespace)
    return Call(api.PyObject_CallNoArgs, make, base=None, **outcome)


@scenario
def custom_slots_python_class():
    check = has_table((3, 30), (5, 51))
    return python_class_call({5: 51}, use=lambda cls, _: expect(check(cls), True))


@scenario
def custom_slots_refused_in_python():
    return python_class_call([(7, 70), (7, 71)], error=ValueError)


@scenario
def custom_slots_refused_for_the_metaclass():
    fields = {"make": api.SlotShim_TypeFromSlots, "tp_custom_slots": s.custom((3, 30))}
    return class_call(error=TypeError, metaclass=s.subclass(type), **fields)


# Modules


def stateful():
    """The slots of a module whose state holds the module."""
    fields = {"mod_doc": "Some text.", "mod_methods": s.methods("one", "two")}
    return {"mod_exec": api.exec_holding_self, **fields, **s.state_hooks()}


def holds_itself(module):
    expect((module.__name__, module.__doc__, module.two()), ("tests.m", "Some text.", "first"))
    expect(ctypes.c_void_p.from_address(api.PyModule_GetState(module)).value, id(module))


def use_module(module, *_):
    api.PyModule_Exec(module)
    holds_itself(module)


def module_call(create=None, use=use_module, error=None, **values):
    spec = s.module_spec()
    if create:
        # The create function calls the spec.
        values["mod_create"], spec = api.PyObject_CallNoArgs.address, functools.partial(*create)
        spec.name = "tests.m"
    return Call(api.PyModule_FromSlotsAndSpec, s.module_slots(**values), spec, use=use, error=error)


@scenario
def module_from_slots():
    return module_call(mod_token=api.holder_token, **stateful())


@scenario
def module_that_is_never_executed():
    return module_call(
        use=lambda module, *_: expect(api.PyModule_GetState(module), 0), **stateful()
    )


@scenario
def module_from_a_create_function():
    return module_call([ModuleType, "tests.m"], **stateful())


@scenario
def module_that_is_another_object():
    return module_call([str, 0], use=lambda made, *_: expect(made, "0"))


@scenario
def module_from_sized_arrays():
    fields = stateful()
    doc = s.slot("mod_doc", fields.pop("mod_doc") + " Not this.", c.SIZED_ARRAY, 10)
    methods = s.slot("mod_methods", fields.pop("mod_methods"), c.STATIC | c.SIZED_ARRAY, 2)
    slots = s.module_slots(doc, methods, **fields)
    return Call(api.SlotShim_ModuleFromSlots, slots, -1, s.module_spec(), use=use_module)


@scenario
def module_executed():
    module = fresh_module(**stateful())
    return Call(api.PyModule_Exec, module, read=status, use=lambda _, made: holds_itself(made))


@scenario
def module_refused_for_a_slot():
    return module_call(error=SystemError, mod_doc="Some text.", tp_doc="A class's.")


@scenario
def module_refused_by_its_create_function():
    return module_call([{}.pop, 0], error=KeyError, **stateful())


@scenario
def module_refused_for_its_token():
    return module_call([str, 0], error=SystemError, mod_token=api.holder_token)


@scenario
def module_refused_after_some_methods():
    class_method = c.METH_NOARGS | 0x10
    rows = [(b"one", api.say_first, c.METH_NOARGS), (b"two", api.say_first, class_method)]
    return module_call(error=ValueError, mod_methods=s.array(c.Method, rows), **s.state_hooks())


@scenario
def module_refused_by_its_exec_function():
    module = fresh_module(mod_exec=api.exec_failing, **s.state_hooks())
    return Call(api.PyModule_Exec, module, read=status, error=KeyError)


def add_call(function, *arguments):
    module = Fresh(lambda: ModuleType("tests.m"))
    use = lambda _, module, *__: expect(module.Plain, s.Plain)  # noqa: E731
    return Call(function, module, *arguments, read=status, use=use)


@scenario
def module_given_a_class():
    return add_call(api.PyModule_AddType, s.Plain)


@scenario
def module_given_an_object():
    return add_call(api.PyModule_AddObjectRef, s.text("Plain"), s.Plain)


@scenario
def module_given_a_reference():
    def new_reference():
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(s.Plain))
        return s.Plain

    return add_call(api.PyModule_Add, s.text("Plain"), Fresh(new_reference))


# Module definitions


def executed(definition):
    module = api.PyModule_FromDefAndSpec2(definition, s.module_spec(), 3)
    api.PyModule_ExecDef(module, definition)
    return module


def definition_call(function, *arguments, check=holds_itself):
    """Every call must return the same definition: the C heap is not otherwise measured."""
    seen = set()

    def use(definition, *_):
        seen.add(definition)
        expect(len(seen), 1)
        check(executed(definition))

    return Call(function, *arguments, read=static, use=use)


def classic_definition():
    """A definition with slots that old versions lack, as it is before its first use."""
    definition = s.module_def(
        s.legacy(mod_gil=1, mod_multiple_interpreters=2, mod_exec=api.exec_holding_self),
        doc=b"Some text.",
        size=WORD,
        methods=address(s.methods("one", "two")),
        traverse=api.traverse_state,
        clear=api.clear_state,
        free=api.free_state,
    )
    slots = definition.slots

    def restore():
        definition.slots = slots
        return definition

    return Fresh(restore)


def entry_point(name):
    library = ctypes.PyDLL(importlib.util.find_spec("hooked").origin)
    return address(library[f"PyInit_{name}"])


def has_thing(module):
    expect(api.PyType_GetModule(module.Thing), module)


@scenario
def definition_from_slots():
    slots = s.module_slots(mod_name="tests.m", **stateful())
    return definition_call(api.SlotShim_ModuleDefFromSlots, slots, -1)


@scenario
def definition_from_an_export_hook():
    return definition_call(entry_point("hooked"), check=has_thing)


@scenario
def definition_initialised():
    return definition_call(api.PyModuleDef_Init, classic_definition())


@scenario
def definition_turned_into_a_module():
    arguments = classic_definition(), s.module_spec(), 3
    return Call(api.PyModule_FromDefAndSpec2, *arguments, use=use_module)


@scenario
def definition_executed():
    definition = ctypes.PYFUNCTYPE(ctypes.c_void_p)(entry_point("hooked"))()
    module = Fresh(lambda: api.PyModule_FromDefAndSpec2(definition, s.module_spec(), 3))
    use = lambda _, module, __: has_thing(module)  # noqa: E731
    return Call(api.PyModule_ExecDef, module, definition, read=status, use=use, base=None)


@scenario
def definition_refused():
    slots = s.slots(s.slot("mod_doc", "No ABI.", c.SIZED_ARRAY, 7))
    return Call(api.SlotShim_ModuleDefFromSlots, slots, -1, read=static, error=SystemError)

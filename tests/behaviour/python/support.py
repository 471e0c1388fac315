"""Builds C definitions from Python values, and the base class of the test cases."""

import ctypes
import gc
import importlib.util
import shutil
import subprocess
import sys
import tempfile
import unittest
import warnings
import weakref
from types import SimpleNamespace

import capi as c
from capi import WORD, address, api

ALIGN = api.SLOTSHIM_ALIGN
VERSION = sys.version_info[:2]
FREE_THREADED = "free-threading" in sys.version
# This build's CPython names are all CPython's own, which shows that an expected value is right.
REFERENCE = api.SLOTSHIM_FLOOR >= 0x030F0000

library_only = unittest.skipIf(REFERENCE, "native 3.15 does not check this, and may crash")

# What stands in for static data.
KEPT = []
# It is never freed, because a free-threaded build reads definitions in its very last collection.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(KEPT))


def keep(value):
    KEPT.append(value)
    return value


def text(string):
    return ctypes.create_string_buffer(string.encode())


def array(kind, rows, terminated=True):
    rows = list(rows)
    return keep((kind * (len(rows) + terminated))(*rows))


def number(slot):
    return c.ID.get(slot, slot)


def word(value):
    return address(keep(text(value)) if type(value) is str else value)


def slot(name, value=None, flags=c.STATIC, length=0):
    return c.PySlot(number(name), flags | c.INTPTR, length, c.Value(word(value)))


def slots(*entries, **values):
    """A terminated PySlot array: the entries, then one static slot for each keyword."""
    return array(c.PySlot, [*entries, *(slot(name, value) for name, value in values.items())])


def legacy(*pairs, **values):
    rows = [(number(name), word(value)) for name, value in [*pairs, *values.items()]]
    return array(c.LegacySlot, rows)


def member(name, offset, flags=c.RELATIVE, kind=c.T_INT):
    return c.Member(name.encode(), kind, offset, flags)


def special(name, offset, flags=c.RELATIVE):
    return member(name, offset, flags | c.READONLY, c.T_PYSSIZET)


def members(*rows):
    return array(c.Member, rows)


def methods(*names):
    return array(c.Method, [(name.encode(), api.say_first, c.METH_NOARGS) for name in names])


def spec(size=0, itemsize=0, flags=0, name="tests.C", table=None, **values):
    table = table or legacy(**values)
    return keep(c.Spec(word(name), size, itemsize, flags | c.BASETYPE, address(table)))


def from_spec(bases=None, metaclass=None, module=None, api=api, **fields):
    return api.PyType_FromMetaclass(metaclass, module, spec(**fields), bases)


def class_slots(
    bases=None, metaclass=None, module=None, size=0, itemsize=0, flags=0, name="tests.C", **values
):
    """The arguments of `from_spec`, as a slot array."""
    given = {"tp_bases": bases, "tp_metaclass": metaclass, "tp_module": module, "tp_name": name}
    given.update({"tp_basicsize" if size > 0 else "tp_extra_basicsize": abs(size) or None})
    given.update(tp_itemsize=itemsize or None, tp_flags=flags | c.BASETYPE)
    return slots(**{key: value for key, value in given.items() if value is not None}, **values)


def from_slots(bases=None, api=api, **fields):
    return api.PyType_FromSlots(class_slots(bases, **fields))


def from_extras(bases=None, **fields):
    return api.SlotShim_TypeFromSlots(class_slots(bases, **fields), -1)


def managed(flags=c.MANAGED_DICT):
    """The fields of a class that handles its managed dict as documented."""
    flags |= c.HAVE_GC
    return {"flags": flags, "tp_traverse": api.traverse_managed, "tp_clear": api.clear_managed}


def holder():
    """The fields of a class whose type data holds one object, found through its token."""
    return {
        "size": -WORD,
        "flags": c.HAVE_GC,
        "tp_members": members(member("held", 0, kind=c.T_OBJECT_EX)),
        "tp_token": api.holder_token,
        "tp_traverse": api.traverse_holder,
        "tp_clear": api.clear_holder,
        "tp_dealloc": api.dealloc_holder,
    }


def state_hooks():
    """The slots of a module whose state holds one object."""
    return {
        "mod_state_size": WORD,
        "mod_state_traverse": api.traverse_state,
        "mod_state_clear": api.clear_state,
        "mod_state_free": api.free_state,
    }


def module_spec(name="tests.m", **attributes):
    return SimpleNamespace(name=name, **attributes)


def module_slots(*entries, **values):
    return slots(*entries, mod_abi=api.abi_info, **values)


def make_module(*entries, spec=None, api=api, **values):
    return api.PyModule_FromSlotsAndSpec(module_slots(*entries, **values), spec or module_spec())


def module_def(table=None, **fields):
    definition = keep(c.ModuleDef(name=b"tests.m", slots=address(table), **fields))
    # As PyModuleDef_HEAD_INIT: the header of a static object.
    ctypes.memmove(definition.header, id(object), object.__basicsize__)
    return definition


def new_key():
    return keep(ctypes.c_ssize_t())


def custom(*pairs):
    return array(c.CustomSlot, pairs)


def out(function, *arguments, kind=ctypes.c_void_p):
    """The status of a call, and what it stored through its last argument."""
    result = kind(1)
    return function(*arguments, result), result.value or 0


def slots_of(definition):
    """The ID and value of each slot of a PyModuleDef."""
    found, rows = ctypes.cast(definition.slots, ctypes.POINTER(c.LegacySlot)), []
    while found[len(rows)].id:
        rows.append((found[len(rows)].id, found[len(rows)].value or 0))
    return rows


def token(module):
    """A module's token. Both ways to ask must agree."""
    found = out(api.PyModule_GetToken, module)
    assert found == out(api.PyModule_GetToken_DuringGC, module) == (0, found[1])
    return found[1]


def counter(name):
    return ctypes.c_long.from_address(getattr(api, name)).value


def get_slot(cls, name):
    return api.PyType_GetSlot(cls, number(name))


def aligned(size):
    return -(-size // ALIGN) * ALIGN


def data_offset(obj, cls):
    return api.PyObject_GetTypeData(obj, cls) - id(obj)


def data(obj, cls):
    size = api.PyType_GetTypeDataSize(cls)
    return (ctypes.c_ubyte * size).from_address(api.PyObject_GetTypeData(obj, cls))


def fill(memory, byte=0xA5):
    memory[:] = [byte] * len(memory)


def subclass(*bases, **namespace):
    return type(bases[0])("Sub", bases, namespace)


def nest(table, levels):
    """`table`, inside that many other tables."""
    for _ in range(levels):
        table = slots(slot_subslots=table)
    return table


def own(name):
    """The running interpreter's own function, whatever the header maps the name to."""
    return c.function(name, address(getattr(ctypes.pythonapi, name)))


def clear(obj):
    """Does to an object what the collector does to garbage."""
    cleared = get_slot(type(obj), "tp_clear")
    ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.py_object)(cleared)(obj)


def load(name, path):
    """Imports an extension under that name, without entering it in `sys.modules`."""
    found = importlib.util.spec_from_file_location(name, path)
    module = importlib.util.module_from_spec(found)
    found.loader.exec_module(module)
    return module


def in_new_process(function, *arguments):
    """Calls a test module's function in a new interpreter, and returns what it prints."""
    module = function.__module__
    code = f"import {module}; {module}.{function.__name__}(*{arguments!r})"
    command = [sys.executable, "-c", f"import sys; sys.path[:] = {sys.path!r}; {code}"]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def unused_copy(case):
    """The API of a copy of the library that nothing has called yet."""
    folder = tempfile.mkdtemp()
    case.addCleanup(shutil.rmtree, folder, ignore_errors=True)
    return c.bind(load("probe", shutil.copy(c.probe.__file__, folder)))


class Plain:
    pass


class Empty:
    __slots__ = ()


class Case(unittest.TestCase):
    def setUp(self):
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        self.addCleanup(gc.collect)
        warnings.simplefilter("error")

    def refuses(self, error, words, function, *arguments, **keywords):
        """The call raises exactly `error`. The library's message has each of `words`."""
        with self.assertRaises(error) as caught:
            function(*arguments, **keywords)
        self.assertIs(type(caught.exception), error)
        for expected in [] if REFERENCE else words.split():
            self.assertIn(expected, str(caught.exception))

    def dies_with(self, make):
        """`make(marker)` stores the marker in garbage, which one collection must free."""
        marker = Plain()
        reference, key = weakref.ref(marker), id(marker)
        make(marker)
        del marker
        gc.collect()
        self.assertIsNone(reference())
        # The collector clears weak references even to what it then fails to free.
        self.assertFalse(any(id(o) == key and type(o) is Plain for o in gc.get_objects()))


def for_each_constructor(namespace):
    """Turns a mixin that calls `self.make` into one case class for each way to make a class."""

    def expand(mixin):
        for make in from_spec, from_slots, from_extras:
            name = f"{mixin.__name__}_{make.__name__}"
            fields = {"make": staticmethod(make), "__module__": mixin.__module__}
            namespace[name] = type(name, (mixin, Case), fields)
        return mixin

    return expand

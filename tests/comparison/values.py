"""The classes and C values that a case can name."""

import abc
import builtins
import collections
import ctypes
import datetime
import types

import capi as c
import support
from capi import api


class Slotted:
    __slots__ = ("b",)


class Weak:
    __slots__ = ("__weakref__",)


CLASSES = {name: value for name, value in vars(builtins).items() if isinstance(value, type)}
CLASSES.update(Plain=support.Plain, Empty=support.Empty, Slotted=Slotted, Weak=Weak)
CLASSES.update(ABC=abc.ABC, ABCMeta=abc.ABCMeta, deque=collections.deque)
CLASSES.update(datetime=datetime.datetime, time=datetime.time, module=types.ModuleType)
CLASSES["not a class"] = 1.5

# ctypes makes an array type anew whenever the collector has freed it, which is slow.
ARRAY_TYPES = [
    kind * length
    for kind in (c.PySlot, c.LegacySlot, c.Member, ctypes.c_char)
    for length in range(1, 33)
]


def cycle():
    table = support.slots(slot_subslots=None)
    table[0].value.word = c.address(table)
    return table


GET_DICT = c.address(ctypes.pythonapi.PyObject_GenericGetDict)
OWNED = {
    "first": api.say_first,
    "second": api.say_second,
    "never called": api.count_arguments,
    "doc": "Some text.",
    "empty": "",
    "token a": "a",
    "token b": "b",
    "methods": support.methods("method"),
    "methods named like attributes": support.methods("__doc__", "__module__", "__repr__"),
    "getsets": support.array(c.GetSet, [(b"computed", api.say_second)]),
    "dict getset": support.array(c.GetSet, [(b"__dict__", GET_DICT)]),
    "no members": support.members(),
    "no bases": (),
    "type": type,
    "object": object,
    "one": 1,
    "two": 2,
    "eight": 8,
    "forty": 40,
    "minus eight": -8,
    "cycle": cycle(),
    "create": api.create_from_spec,
    "count": api.exec_counting,
    "fail": api.exec_failing,
    "traverse state": api.traverse_state,
    "clear state": api.clear_state,
    "free state": api.free_state,
    "abi": api.abi_info,
    "future abi": c.ABIInfo(major=2),
    "unchecked abi": c.ABIInfo(major=0),
}
GENERIC_SLOTS = """
PyType_GenericAlloc PyObject_GenericGetAttr PyObject_GenericSetAttr PyObject_HashNotImplemented
PyObject_SelfIter
"""
OWNED.update({name: getattr(ctypes.pythonapi, name) for name in GENERIC_SLOTS.split()})
ADDRESSES = {None: 0, **{name: support.word(value) for name, value in OWNED.items()}}
NAMES = {address: name for name, address in ADDRESSES.items()}
STATIC_DATA = support.KEPT[:]

GC_SLOTS = {
    None: {},
    "type only": {"tp_traverse": api.traverse_type},
    "managed": {"tp_traverse": api.traverse_managed, "tp_clear": api.clear_managed},
    "holder": {slot: value for slot, value in support.holder().items() if slot.startswith("tp_")},
}
GC_SLOTS["managed with dealloc"] = {**GC_SLOTS["managed"], "tp_dealloc": api.dealloc_managed}

"""Where CPython itself mishandles a failed allocation.

Each fault has a call that does not involve the library. It excuses a scenario only in an
interpreter where that call goes wrong, and only at one allocation for each use.
"""

import ctypes
import functools
import os
import sys
from types import SimpleNamespace

from failures import mishandled
from scenarios import Call, Fresh, status

import capi as c
import support as s
from capi import address, borrow

FAULTS = []


def fault(**uses):
    """`uses` says how often each scenario reaches the fault. The docstring is the reason."""

    def register(build):
        @functools.lru_cache(None)
        def is_present():
            return not hasattr(os, "fork") or bool(mishandled(build()))

        FAULTS.append(SimpleNamespace(reason=build.__doc__, uses=uses, is_present=is_present))

    return register


def excuses(scenario):
    """One reason for each allocation at which the scenario may go wrong here."""
    reached = [each for each in FAULTS if scenario in each.uses and each.is_present()]
    return [each.reason for each in reached for _ in range(each.uses[scenario])]


def native(name, *arguments, **outcome):
    function = address(ctypes.pythonapi[name])
    return Call(function, *arguments, use=lambda *_: None, **outcome)


@fault(
    class_from_metaclass=1,
    custom_slots_class=1,
    custom_slots_inherited=1,
    custom_slots_python_class=1,
    custom_slots_refused_in_python=1,
)
def list_from_a_tuple():
    """PySequence_List, which type.mro() calls, leaks its argument"""
    return native("PySequence_List", Fresh(lambda: (s.Plain(),)))


@fault(class_from_spec_with_bases=1, class_refused_for_its_mro=1, custom_slots_python_class=1)
def new_list():
    """PyList_New, which type.mro() and dict.items() call, crashes"""
    return native("PyList_New", 1, read=lambda word: c.take(word) is not None or None)


@fault(class_refused_by_a_warning_once_ready=1)
def warning():
    """PyErr_WarnEx crashes"""
    arguments = DeprecationWarning, s.text("A warning."), 1
    return native("PyErr_WarnEx", *arguments, read=status, error=DeprecationWarning)


@fault(class_with_members_methods_and_doc=1, class_from_sized_arrays=1, custom_slots_metaclass=2)
def growing_a_dict():
    """PyDict_SetDefault, which PyType_Ready calls, carries on when the dict cannot grow"""
    full = Fresh(lambda: {key: key for key in "abcde"})
    return native("PyDict_SetDefault", full, sys.intern("f"), True, read=borrow)


# Before 3.11, a class with a dict takes its shared keys from a class that type() makes.
@fault(
    class_on_a_python_base=1,
    class_that_is_a_metaclass=1,
    class_with_managed_pointers=1,
    custom_slots_metaclass=1,
    custom_slots_python_class=1,
    custom_slots_refused_in_python=1,
)
def copying_a_dict():
    """PyDict_Copy, which type() calls, miscounts the total of references"""
    return native("PyDict_Copy", {"key": "value"})

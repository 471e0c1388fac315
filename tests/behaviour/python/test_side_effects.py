"""An accessor that succeeds allocates nothing, runs no Python code and keeps any exception."""

import ctypes
import tracemalloc

import capi as c
import probe
from capi import api
from support import (
    Case,
    aligned,
    from_spec,
    in_new_process,
    keep,
    make_module,
    managed,
    own,
    spec,
    subclass,
    unused_copy,
)

TOKEN = 0x1000


def peak_during(function, *arguments):
    """The most memory that the call held, and its result."""
    readings = []
    # Python code would allocate for its frame.
    read = map(readings.append, iter(tracemalloc.get_traced_memory, None)).__next__
    tracemalloc.start()
    try:
        words = map(c.address, arguments)
        result, error = probe.between(tracemalloc.clear_traces, read, function.address, *words)
    finally:
        tracemalloc.stop()
    assert error is None, error
    return readings[0][1], result


def calls(lookups):
    """Arguments with which each accessor succeeds. Attribute lookups go into `lookups`."""
    spy = {
        "__getattribute__": lambda cls, name: (
            lookups.append(name) or type.__getattribute__(cls, name)
        )
    }
    module, result = make_module(mod_token=TOKEN, mod_state_size=8), keep(ctypes.c_void_p())
    api.PyModule_Exec(module)
    cls = from_spec(list, subclass(type, **spy), module, size=-8, tp_token=TOKEN, **managed())
    derived = subclass(cls)
    with_quiet_form = {
        "PyObject_GetTypeData": (derived(), cls),
        "PyObject_GetItemData": (cls,),
        "PyType_GetModule": (cls,),
        "PyType_GetModuleState": (cls,),
        "PyType_GetModuleByToken": (derived, TOKEN),
        "PyType_GetBaseByToken": (derived, TOKEN, None),
        "PyModule_GetToken": (module, result),
        "PyModule_GetState": (module,),
    }
    return {
        **with_quiet_form,
        **{f"{name}_DuringGC": arguments for name, arguments in with_quiet_form.items()},
        "PyType_GetTypeDataSize": (cls,),
        "PyType_GetSlot": (cls, c.ID["tp_token"]),
        "PyType_GetModuleByDef": (derived, TOKEN),
        "PyModule_GetDef": (module,),
        "PyModule_GetStateSize": (module, result),
        "PyObject_VisitManagedDict": (derived(), api.say_first, None),
    }


def print_first_call():
    cls = own("PyType_FromSpecWithBases")(spec(aligned(list.__basicsize__) + 16), (list,))
    obj = cls()
    peak, result = peak_during(api.PyObject_GetTypeData, obj, cls)
    print(peak, result - id(obj))


class Accessors(Case):
    def test_the_measure_sees_an_allocation(self):
        peak, result = peak_during(api.PyType_GenericAlloc, bytes, 1000)
        c.take(result)
        self.assertGreater(peak, 1000)

    def test_nothing_is_allocated_or_looked_up_from_the_first_call_on(self):
        lookups = []
        for name, arguments in calls(lookups).items():
            function = getattr(unused_copy(self), name)
            words = [c.address(argument) for argument in arguments]
            lookups.clear()
            peaks = [peak_during(function, *words)[0] for _ in range(2)]
            self.assertEqual((name, peaks, lookups), (name, [0, 0], []))

    def test_a_pending_exception_is_kept_from_the_first_call_on(self):
        pending = KeyError()

        def fail():
            raise pending

        for name, arguments in calls([]).items():
            function = getattr(unused_copy(self), name)
            for _ in range(2):
                _, error = probe.between(fail, int, function.address, *map(c.address, arguments))
                self.assertIs(error, pending, name)

    def test_the_first_call_of_a_process_allocates_nothing(self):
        self.assertEqual(in_new_process(print_first_call), f"0 {aligned(list.__basicsize__)}")

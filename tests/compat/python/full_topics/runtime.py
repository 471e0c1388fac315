"""References, deallocation, calls, classes and mutexes."""

import array  # noqa: F401
import collections  # noqa: F401
import os
import sys
import sysconfig
import threading
import time
import types  # noqa: F401

from cases import before, compare, exempt, when_later
from objects import ANYTHING


def cannot_tell(*_):
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        reason = "without the GIL, the fallback finds no object unique"
        return when_later(reason) or (os.environ.get("SLOTSHIM_FALLBACK") and before(14, reason))
    return None


def is_so_only_with_the_gil(call, *_):
    is_unique, error = call()
    return error or is_unique != bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


compare("weakly_referenced", "0", through=is_so_only_with_the_gil)
compare("Py_SETREF", ["Thing()", "NULL"], ["Thing()", "NULL"], also=["Py_XSETREF"])
compare("PyUnstable_Object_IsUniquelyReferenced", ["Thing()", "None"], unless=cannot_tell)
compare("Py_TRASHCAN_BEGIN", ["0", "1", "10", "200_000"], also=["Py_TRASHCAN_END"])

RECEIVERS, NAMES = ["[Thing()]", "'a b'", "Thing"], ["'pop'", "'split'", "'append'", "'mro'", "7"]
compare("PyObject_CallMethodNoArgs", RECEIVERS, NAMES)
compare("PyObject_CallMethodOneArg", RECEIVERS, NAMES, ["0", "Thing()"])
HINTS = [
    f"having(length_hint={it})()"
    for it in ("3", "-1", "NotImplemented", "'x'", "Oops", "TypeError")
]
HINTS += ["having(len=Oops)()", "having(len=TypeError, length_hint=4)()", "iter([1, 2])"]
compare("PyObject_LengthHint", ANYTHING + HINTS, ["0", "8", "-5"])


def identity(obj):
    return obj


def called(call, *arguments):
    method, error = call(*arguments)
    return error or (method.__func__, method.__self__, type(method))


def needs_a_plain_method(function, receiver):
    return (function == "7" or receiver == "None") and when_later("types.MethodType refuses it")


METHODS = ["types.MethodType(identity, Thing())", "types.MethodType(Thing, Thing)"]
FUNCTIONS = ["identity", "len", "7"]
compare(
    "PyMethod_New",
    FUNCTIONS,
    ["Thing()", "None", "NULL"],
    through=called,
    unless=needs_a_plain_method,
)
compare("PyMethod_Type")
compare("PyFunction_Type", also=["PyClassMethod_Type", "PyStaticMethod_Type"])
compare("PyFunction_Check", FUNCTIONS + METHODS)
FROZEN = "getattr(__import__('builtins'), 'frozendict', dict)"
compare("PyAnyDict_Check", ["{}", "[]", "having(dict)()"])
compare(
    "PyAnyDict_Check",
    [f"{FROZEN}()", f"having({FROZEN})()"],
    unless=lambda _: before(15, "no frozendict"),
)
compare(
    "PyObject_Print",
    ["'é'", "NULL", r"'\ud800'", "having(str=Oops, repr=Oops)()"],
    "01",
    unless=lambda obj, _: "ud800" in obj and before(12, "CPython's own escapes a surrogate"),
)
compare("_Py_atomic_or_uint32", "05", "06", also=["_Py_atomic_load_uint32_relaxed"])
for name in "Check", "Function", "Self":
    compare(f"PyMethod_{name}", [*METHODS, "[].pop", "identity", *ANYTHING])
for name in "GET_FUNCTION", "GET_SELF":
    compare(f"PyMethod_{name}", METHODS)


def reported(call, *arguments):
    reports, earlier = [], sys.unraisablehook
    sys.unraisablehook = lambda it: reports.append((it.exc_type, it.err_msg, it.object))
    try:
        return call(*arguments), reports
    finally:
        sys.unraisablehook = earlier


def message_is_the_object(text, obj):
    reason = "the message is the hook's `object`"
    if text == "NULL" or "Oops" in obj:
        return None
    return when_later(reason) or ("ignored" not in text and before(13, reason))


FORMATS = ["b'Exception ignored in %R of %T'", "b'Trouble with %R'", "NULL"]
SHOWN = ["'é'", "having(repr=Oops)()"]
compare("PyErr_FormatUnraisable", FORMATS, SHOWN, through=reported, unless=message_is_the_object)
compare("PyErr_FormatUnraisable", FORMATS[:2], SHOWN[:1])
compare("PyErr_Warn", ["UserWarning", "NULL"])


def is_its_namespace(call, cls):
    namespace, shown = call(cls)[0], vars(type)["__dict__"].__get__(cls)
    return type(namespace), namespace == shown, namespace is call(cls)[0]


def matched(call, is_mapping):
    """The flags that a `match` statement tests, of the class and of a subclass."""
    cls = call(is_mapping)[0]
    return cls.__flags__ & 96, sys.version_info < (3, 10) or type(
        "Sub", (cls,), {}
    ).__flags__ & 96 != 0


CLASSES = ["list", "object", "Thing", "having(type)", "collections.OrderedDict", "array.array"]
compare(
    "PyType_GetDict", [*CLASSES, "having(type, dict=0)('Odd', (), {})"], through=is_its_namespace
)
compare("SlotShim_TypeName", [*CLASSES, "type('é', (), {'__qualname__': 'other'})"])
compare("SlotShim_TypeHasTable", ["list", "object", "Thing", "int", "bytes", "types.CoroutineType"])
for accessor in "HeapName", "Dict", "MRO", "BasicSize", "ItemSize", "SetVectorcall":
    exempt(f"SlotShim_Type{accessor}", "tests/as_written has its test")
compare("Py_TPFLAGS_MAPPING", "01", through=matched, also=["Py_TPFLAGS_SEQUENCE"])


def contending(call, *keep_gil):
    """Each thread lets go of the GIL between reading and writing a counter."""
    counter, answers = [0], set()

    def add():
        seen = counter[0]
        time.sleep(1e-5)
        counter[0] = seen + 1

    def work(keeps_gil):
        answers.update(call(add, keeps_gil) for _ in range(15))

    threads = [threading.Thread(target=work, args=[it]) for it in keep_gil]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return counter, list(answers)


compare("PyMutex_Lock", "01", "01", "1", through=contending, also=["PyMutex_Unlock"])
compare("PyMutex_IsLocked")

exempt("PyUnstable_Module_SetGIL", "3.15 with the GIL lacks it; tests/fields has its test")
exempt("PyModule_Create2", "tests/fields has its test")

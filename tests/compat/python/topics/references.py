"""New references, identity, the constant objects and weak references."""

import weakref

from cases import compare
from objects import ANYTHING


class Reference(weakref.ref):
    def __call__(self):
        raise AssertionError


def twice(call, number):
    """A constant is one object, which outlives every reference that a caller has."""
    address = id(call(number)[0])
    return call(number), id(call(number)[0]) == address


SINGLETONS = ["None", "True", "False", "0", "1", "Thing()", "NULL"]
IDS = [*map(str, range(12)), "2**31", "2**32 - 1"]

compare("Py_NewRef", ANYTHING)
compare("Py_XNewRef", [*ANYTHING, "NULL"])
compare("Py_Is", SINGLETONS, SINGLETONS)
compare("Py_IsNone", SINGLETONS)
compare("Py_IsTrue", SINGLETONS)
compare("Py_IsFalse", SINGLETONS)
compare("Py_GetConstant", IDS, through=twice)
compare("Py_GetConstantBorrowed", IDS, through=twice)

MAKERS = ("weakref.ref", "weakref.proxy", "Reference")
WEAK = [f"{make}({target})" for make in MAKERS for target in ("Thing()", "Thing", "set()")]
compare("PyWeakref_GetRef", [*WEAK, *ANYTHING, "NULL"])

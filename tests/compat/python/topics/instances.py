"""An instance's class, its dict, its members, and what the collector knows about it."""

from cases import compare
from objects import ANYTHING, Oops

T_INT, T_DOUBLE, T_BOOL, T_OBJECT_EX, READONLY, RELATIVE = 1, 4, 14, 16, 1, 8


class Slotted:
    __slots__ = ()


def revived():
    """An object whose finalizer has run."""
    kept = []
    type("Phoenix", (), {"__del__": lambda self: kept.append(self)})()
    return kept.pop()


def finalizations(call, behaviour):
    calls, kept = [], []

    def finalize(self):
        calls.append(behaviour)
        if behaviour == "revive":
            kept.append(self)
        elif behaviour == "raise":
            raise Oops

    outcome = call(type("Mortal", (), {"__del__": finalize} if behaviour else {}))
    kept.clear()
    return outcome, calls


# Versions differ in whether they track a dict that holds no container.
OBJECTS = [*ANYTHING, "int", "object()", "Slotted()", "Int(1)", "revived()", "lambda: 0"]

compare("Py_IS_TYPE", OBJECTS, ["int", "bool", "object", "type", "Thing"])
compare(
    "PyObject_GenericGetDict",
    [it for it in OBJECTS if it not in ("Thing", "int")] + ["Oops()", "List()"],
)
compare("PyObject_GC_IsTracked", OBJECTS)
compare("PyObject_GC_IsFinalized", OBJECTS)
compare(
    "PyObject_CallFinalizerFromDealloc",
    ["None", "'return'", "'revive'", "'raise'"],
    through=finalizations,
)
compare(
    "PyMember_SetOne",
    ["T_INT", "T_DOUBLE", "T_BOOL", "T_OBJECT_EX"],
    ["0", "READONLY", "RELATIVE"],
    ["NULL", "None", "True", "7", "'text'", "Thing()"],
    also=["PyMember_GetOne"],
)

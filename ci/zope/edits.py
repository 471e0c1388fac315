"""The edits that let zope.interface's C module compile with the limited API of 3.8."""

from __future__ import annotations

from ci.report import Failure

# Each edit is a text, its replacement, and how often the text occurs.
EDITS = [
    ('"Python.h"', '"slotshim_compat.h"', 1),
    # Every version takes the branches for the newest, and none takes the module's own stand-in.
    ("PY_VERSION_HEX < 0x030d0000", "0", 1),
    ("PY_VERSION_HEX >= 0x030c0000", "1", 1),
    ("PY_VERSION_HEX >= 0x030d0000", "1", 2),
    # The limited API hides the fields of a class.
    ("tp->tp_free(", "((freefunc)PyType_GetSlot(tp, Py_tp_free))(", 4),
    ("PyType_GetDict(Py_TYPE(self))", "PyObject_GenericGetDict(OBJECT(Py_TYPE(self)), NULL)", 1),
    # The lines after this one fall back to the attribute __dict__.
    ("TYPE(cls)->tp_dict", "NULL", 1),
    # It has functions in place of the macros that read other structs.
    ("_GET_SIZE(", "_Size(", 6),
    ("_GET_ITEM(", "_GetItem(", 5),
    ("_SET_ITEM(", "_SetItem(", 4),
    ("_GET_LENGTH(", "_GetLength(", 1),
    # On 3.8, a Python subclass has visited the class already.
    ("Py_VISIT(Py_TYPE(self))", "SlotShim_VISIT_TYPE(self)", 3),
]


def apply(source: str) -> str:
    for old, new, count in EDITS:
        if source.count(old) != count:
            raise Failure(f"{old} occurs {source.count(old)} times, not {count}")
        source = source.replace(old, new)
    return source

"""The checked getters of the limited API."""

import re
import struct
import types  # noqa: F401

from cases import before, compare
from objects import ANYTHING

OTHERS = [*ANYTHING, "[]", "{}", "''", "b''", "frozenset('ab')", "List('ab')", "Dict(a=1)"]
OTHERS += [f"having({base}, len=9)(b'ab')" for base in ("tuple", "set", "bytes")]
TEXTS = [*map(ascii, ["a\0b", "é", "€a", "\U0001f40d", "a\udc80"]), "Str('ab')", "Str('€')"]
INDICES = ["-1", "0", "1", "2", "2**31 - 1", "-2**31"]
ARRAYS = ["bytearray()", "bytearray(b'abc')", "having(bytearray)(b'ab')"]
INTS = [
    f"{sign}(2**{bits} {step})"
    for sign in "+-"
    for bits in (0, 15, 30, 31, 63, 64)
    for step in ("- 1", "+ 0")
]
INTS += ["True", "False", "Int(5)", "Int(0)", "Int(-5)", "2**70 - 2**70", "10**400"]
NOT_INTS = ["None", "'1'", "having(index=3)()", "having(index=Oops)()", "NULL"]
CLASSES = ["list", "int", "type", "Thing", "having(add=0, getitem=0)", "types.ModuleType", "object"]


def is_a_legacy_conversion(source):
    return source == "2.5" and before(10, "CPython's own still accepts a float")


def is_narrow(code):
    """For `unless`: the reference has 64 bits in the C type of that `struct` code."""
    return lambda source: (
        struct.calcsize(code) < 8 and re.search(r"\*(31|6)", source) and "a C type has 32 bits"
    )


for name in "List", "Tuple", "Dict", "Set", "Bytes":
    compare(f"Py{name}_Size", OTHERS)
compare("PyDict_Size", ["NULL"])
compare("PyBytes_AsString", OTHERS)
for name in "PyByteArray_Size", "PyByteArray_AsString":
    compare(name, ARRAYS)
for name in "PyList_GetItem", "PyTuple_GetItem", "PyList_GetItemRef":
    compare(name, OTHERS, INDICES)
compare("PyUnicode_ReadChar", [*TEXTS, "''", "'ab'", "None"], INDICES)
for name in "PyUnicode_GetLength", "PyUnicode_AsUTF8", "PyUnicode_AsUTF8AndSize":
    compare(name, TEXTS + OTHERS)

for name in "Long", "UnsignedLong", "LongAndOverflow":
    compare(f"PyLong_As{name}", INTS + NOT_INTS, unless=is_narrow("l"))
for name in "Ssize_t", "Size_t":
    compare(f"PyLong_As{name}", INTS + NOT_INTS, unless=is_narrow("n"))
for name in "Int", "LongLong", "UnsignedLongLong", "Double", "LongLongAndOverflow":
    compare(f"PyLong_As{name}", INTS + NOT_INTS)
compare("PyLong_AsLong", ["2.5"], unless=is_a_legacy_conversion)
FLOATS = ["2.5", "-0.0", "1e999", "having(float, float=1.0)(2.5)", "having(float=1.5)()"]
compare("PyFloat_AsDouble", FLOATS + INTS[:4] + NOT_INTS)

for cls in CLASSES:
    compare("PyType_GetSlot", [cls], [*map(str, range(-1, 100)), "2**31 - 1"])
compare("PyType_GetFlags", CLASSES)

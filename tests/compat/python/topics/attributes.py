"""Attributes that may be absent."""

import sys
import tracemalloc

from cases import compare
from objects import Thing


class Holder:
    __slots__ = ("__dict__", "unset")

    def __init__(self):
        self.a = Thing()

    @property
    def broken(self):
        raise KeyError

    @property
    def absent(self):
        raise AttributeError


def allocates(call, obj, name):
    """Whether a miss needs more memory than the call's own result, as an exception would."""

    def peak(name):
        tracemalloc.start()
        call(obj, name)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    return call(obj, name), min(peak(name), peak(name)) > peak("z") + 100


def with_sys_attribute(call, name, value):
    sys.compared = value
    try:
        return call(name)
    finally:
        del sys.compared


OWNERS = ["Holder()", "None", "7", "sys", "Thing", "having(getattribute=AttributeError)()"]
OWNERS += [f"having(getattr={it})()" for it in ("Thing()", "AttributeError", "Oops")]
WORDS = ["a", "b", "unset", "broken", "absent", "real", "", "é"]
NAMES = [*map(repr, WORDS), "Str('a')", r"'a\0'", r"'\udc80'", "b'a'", "None"]
TEXTS = [*(repr(word.encode()) for word in WORDS), r"b'\xff'"]

compare("PyObject_GetOptionalAttr", OWNERS, NAMES)
compare("PyObject_GetOptionalAttrString", OWNERS, TEXTS)
compare("PyObject_HasAttrWithError", OWNERS, NAMES)
compare("PyObject_HasAttrStringWithError", OWNERS, TEXTS)
# An exception's message would hold a copy of the long name.
compare("optional_attr_miss", ["Holder()", "7"], ["sys.intern('n' * 300)"], through=allocates)

NAMES = [*NAMES, "'compared'", "Str('compared')", r"'compared\0'", "'maxunicode'", "[]"]
TEXTS = [*TEXTS, "b'compared'", "b'maxunicode'"]

compare("PySys_GetAttr", NAMES, ["Thing()"], through=with_sys_attribute)
compare("PySys_GetAttrString", TEXTS, ["Thing()"], through=with_sys_attribute)
compare("PySys_GetOptionalAttr", NAMES, ["Thing()"], through=with_sys_attribute)
compare("PySys_GetOptionalAttrString", TEXTS, ["Thing()"], through=with_sys_attribute)

"""The unchecked macros for items and sizes, and the changing of containers."""

import collections
import sys
import time

from cases import compare, when_later

IS_DEBUG = hasattr(sys, "gettotalrefcount")
NO_STORE = "a later debug build has no way to replace a tuple's reference to itself"

Pair = collections.namedtuple("Pair", "first second")


def moment(zone):
    """A struct sequence with nine items, and `zone` as the first of those that it hides."""
    return time.struct_time((*range(9), zone, 0))


def with_its_parts(call, sequence, *rest):
    return call(sequence, *rest), tuple(sequence), sequence.tm_zone


def failing_after(item):
    yield item
    raise KeyError


def extended_by_itself(call, items):
    return call(items, items)


LISTS = ["[Thing(), Thing()]", "List([0, Thing(), 2])", "[Thing()] * 100"]
TUPLES = ["(Thing(), Thing())", "Pair(Thing(), None)", "(Thing(),) * 100"]
DICTS = ["{}", "{'a': Thing(), 1: None, 'é': 2}", "Dict(a=Thing())", "having(dict, len=9)(b=1)"]
DICTS += ["having(dict, getitem=Oops, delitem=Oops)(a=Thing())", "{having(hash=1, eq=Oops)(): 0}"]
WRONG = ["None", "'text'", "Thing()", "{1}"]
KEYS = ["'a'", "'b'", "1", "1.0", "[]", "having(hash=Oops)()", "having(hash=KeyError)()"]
TEXTS = ["b'a'", "b'b'", "b''", "'é'.encode()", r"b'\xff'"]

compare("PyList_GET_SIZE", [*LISTS, "[]", "having(list, len=9)()"])
compare("PyTuple_GET_SIZE", [*TUPLES, "()", "moment(0)"])
compare("PyDict_GET_SIZE", [*DICTS, "collections.OrderedDict(a=1)", "vars(Thing())"])
compare("PySet_GET_SIZE", ["set()", "{1, 2} - {1}", "frozenset('abc')", "having(set, len=9)('a')"])
compare("PySequence_Fast_GET_SIZE", [*LISTS, *TUPLES, "[]", "()"])
compare("PyList_GET_ITEM", LISTS, "01")
compare("PyTuple_GET_ITEM", TUPLES, "01")
compare("PyStructSequence_GET_ITEM", ["moment(Thing())"], "089")
compare("PySequence_Fast_GET_ITEM", LISTS + TUPLES, "01")
SEQUENCES = [*LISTS, *TUPLES, "'ab'", "range(5)", "having(getitem=Thing())()"]
compare("PySequence_ITEM", SEQUENCES, ["-1", "0", "1", "100"])
compare("PyList_SET_ITEM", LISTS, "01", ["Thing()", "None"])
compare("PyTuple_SET_ITEM", TUPLES, "01", ["Thing()", "None"])
compare("holding_itself", ["Thing()"], unless=lambda _: IS_DEBUG and when_later(NO_STORE))
compare(
    "PyStructSequence_SET_ITEM", ["moment(Thing())"], "089", ["Thing()"], through=with_its_parts
)
compare("filled", ["Thing()", "None"], ["Thing()"])
compare("filled_backwards", ["1", "1000"])
compare("beyond_the_size", [*LISTS, "[Thing()]"], ["Thing()"])

compare("PyTuple_FromArray", ["Thing()"], ["Thing()", "None"], ["-1", "0", "1", "3"])
compare("PyList_Clear", [*LISTS, "[]", *WRONG])
ITERABLES = [*LISTS[:2], *TUPLES[:2], "'ab'", "iter(range(3))", "failing_after(Thing())", "7"]
compare("PyList_Extend", ["[]", *LISTS[:2], "having(list, iadd=Oops)()", *WRONG], ITERABLES)
compare("PyList_Extend", LISTS[:2], through=extended_by_itself)
compare("PyDict_SetDefault", DICTS + WRONG, KEYS, ["Thing()"])
compare("PyDict_ContainsString", DICTS, TEXTS)
compare("PyDict_Pop", DICTS + WRONG, KEYS, "01")
compare("PyDict_PopString", DICTS + WRONG, TEXTS, "01")

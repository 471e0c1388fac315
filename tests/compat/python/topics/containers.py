"""Items of dicts, lists, mappings and iterators."""

from cases import compare
from objects import ANYTHING


class Key:
    """Counts how often it is hashed."""

    hashes = 0

    def __hash__(self):
        self.hashes += 1
        return 1


async def generate():
    yield


def failing():
    raise KeyError
    yield


def counting_hashes(call, table, key, *rest):
    return call(table, key, *rest), getattr(key, "hashes", None)


DICTS = ["{}", "{'a': Thing(), 1: None, 'é': 2}", "Dict(a=Thing())", "having(dict, missing=5)()"]
DICTS += ["having(dict, getitem=Oops)(a=Thing())", "{having(hash=1, eq=Oops)(): 0}"]
WRONG = ["None", "'text'", "[Thing(), Thing()]", "Thing()", "{1}"]
MAPPINGS = DICTS + WRONG + [f"having(getitem={it})()" for it in ("Thing()", "KeyError", "Oops")]
KEYS = ["'a'", "'b'", "1", "1.0", "[]", "Thing()", "having(hash=Oops)()", "having(hash=KeyError)()"]
TEXTS = ["b'a'", "b'b'", "b''", "'é'.encode()", r"b'\xff'"]

compare("PyDict_GetItemRef", DICTS + WRONG, KEYS)
compare("PyDict_GetItemStringRef", DICTS + WRONG, TEXTS)
compare(
    "PyDict_SetDefaultRef",
    DICTS + WRONG,
    [*KEYS, "Key()"],
    ["Thing()", "None"],
    ["True", "False"],
    through=counting_hashes,
)
compare("PyDict_SetDefaultRef", ["{1: None}"], ["1", "2"], ["None"], ["True", "False"])
compare("PyList_GetItemRef", [*ANYTHING, "[]", "List([0, Thing()])"], ["-1", "0", "1", "2**30"])
compare("PyMapping_GetOptionalItem", MAPPINGS, KEYS)
compare("PyMapping_GetOptionalItemString", MAPPINGS, [*TEXTS, "NULL"])
compare("PyMapping_HasKeyWithError", MAPPINGS, KEYS)
compare("PyMapping_HasKeyStringWithError", MAPPINGS, [*TEXTS, "NULL"])
compare("PySet_CheckExact", [*ANYTHING, "frozenset()", "having(set)()"])

ASYNC = ["generate()", "having(anext=0)()", "having(aiter=generate())()", "iter([])"]
ASYNC += [f"having(aiter={it})()" for it in ("Thing()", "Oops", "having(anext=0)()")]
ITERATORS = ["iter([Thing()])", "iter(())", "failing()", "generate()"]
ITERATORS += [f"having(next={it})()" for it in ("Thing()", "StopIteration", "Oops")]

compare("PyAIter_Check", ASYNC + ANYTHING)
compare("PyObject_GetAIter", ASYNC + ANYTHING)
compare("PyIter_NextItem", ITERATORS + ANYTHING)

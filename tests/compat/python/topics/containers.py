"""Items of dicts, lists, mappings and iterators."""

from cases import compare
from objects import ANYTHING

DICTS = ["{}", "{'a': Thing(), 1: Thing()}", "Dict(a=Thing())"]
KEYS = ["'a'", "'b'", "1.0", "[]", "Thing()", "having(hash=Oops)()"]

compare("PyDict_GetItemRef", DICTS + ANYTHING, KEYS)

"""The names of a class, freezing it, and subscripting it."""

import collections
import sys

from cases import before, compare
from objects import ANYTHING

IMMUTABLE, HEAP = 1 << 8, 1 << 9


class Lying(type):
    """Its classes answer "lie" when they are asked for a name."""

    def __getattribute__(cls, name):
        is_name = name in ("__qualname__", "__module__")
        return "lie" if is_name else super().__getattribute__(name)


def made(*bases, meta=type, **attributes):
    cls = meta("C", bases, {"__module__": "place"})
    for name, value in attributes.items():
        setattr(cls, f"__{name}__", value)
    return cls


def without_module():
    """`type` takes the module from its caller's globals."""
    return eval("type('C', (), {})", {})


def smuggling(ancestor):
    """A class that has the ancestor in its MRO, but not among its bases."""
    return made(meta=type("Meta", (type,), {"mro": lambda cls: [cls, ancestor, object]}))


OrderedDict = collections.OrderedDict
MODULES = ["'builtins'", "'__main__'", "Str('builtins')", "Str('a')", "'builtins\\0'", "''"]
NAMES = ["'a.b'", "''", "'\\xe9\\U0001f600'", "Str('name')"]
CLASSES = [
    *("int", "type", "type(None)", "OrderedDict", "made()", "made(meta=Lying)", "without_module()"),
    *(f"made(module={module})" for module in MODULES + ANYTHING),
    *(f"made({kind}={name})" for kind in ("name", "qualname") for name in NAMES),
    "made(module='\\udc80', qualname='a\\0\\udc81')",
]

for part in "Name", "QualName", "ModuleName", "FullyQualifiedName":
    compare(f"PyType_Get{part}", CLASSES)


def each_frozen(freeze, classes):
    """Freezes the classes in turn, and then reads the flag of each heap class."""
    outcomes = [freeze(cls) for cls in classes]
    return outcomes, [cls.__flags__ & IMMUTABLE for cls in classes if cls.__flags__ & HEAP]


def asserts_on_builtins(_):
    is_affected = hasattr(sys, "gettotalrefcount") and sys.version_info >= (3, 14)
    return is_affected and "a debug build's own PyType_Freeze aborts for a built-in class"


def family(order):
    base = made()
    classes = {"b": base, "c": made(base), "m": made(made(), base), "s": smuggling(base)}
    return [classes[letter] for letter in order]


FAMILIES = [f"family({order!r})" for order in ["b", "c", "bb", "bc", "cb", "cbc", "bm", "s", "bs"]]
compare("PyType_Freeze", [*FAMILIES, "[made(dict)]", "[made(type)]"], through=each_frozen)
compare("PyType_Freeze", ["[int]"], through=each_frozen, unless=asserts_on_builtins)


def parts_of_alias(call, *arguments):
    alias, error = call(*arguments)
    return type(alias), alias.__origin__, alias.__args__, error


compare(
    "Py_GenericAlias",
    ["list", "Thing", "Thing()", "None"],
    ANYTHING,
    through=parts_of_alias,
    unless=lambda *_: before(9, "3.8 has no generic aliases"),
)

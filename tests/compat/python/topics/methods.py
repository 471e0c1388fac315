"""Functions and descriptors that are made from a `PyMethodDef`."""

from cases import compare, exempt
from objects import ANYTHING

VARARGS, KEYWORDS, ONE, CLASS, STATIC, FASTCALL, METHOD = 1, 2, 8, 0x10, 0x20, 0x80, 0x200
DEFINING = METHOD | FASTCALL | KEYWORDS

FAULTY = ["0", "METHOD", "METHOD | FASTCALL", "METHOD | ONE", "DEFINING | VARARGS"]
FLAGS = ["ONE", "ONE | STATIC", "DEFINING", "DEFINING | STATIC", *FAULTY]


def attempt(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except TypeError:
        return TypeError


def function_in_use(make, *arguments):
    function, error = make(*arguments)
    if error:
        return error
    calls = attempt(function), attempt(function, 1), attempt(function, 1, 2, a=3)
    return function.__name__, function.__module__, calls


def descriptor_in_use(make, flags, cls, receiver):
    descriptor, error = make(flags, cls)
    if error:
        return error
    bound = attempt(lambda: descriptor.__get__(receiver, type(receiver))(1))
    return descriptor.__qualname__, bound, attempt(descriptor), attempt(descriptor, receiver, 1)


RECEIVERS = ["NULL", "Thing()", "None"]
OWNERS = ["int", "Thing", "type"]
CANDIDATES = ["7", "True", "Thing()", "Thing", "bool", "'text'"]

compare(
    "PyCMethod_New", FLAGS, RECEIVERS, ["NULL", "Thing()"], ["NULL", "int"], through=function_in_use
)
compare("PyCFunction_NewEx", FLAGS, RECEIVERS, ["NULL", "Thing()"], through=function_in_use)
compare(
    "PyDescr_NewMethod", ["ONE", "DEFINING", *FAULTY], OWNERS, CANDIDATES, through=descriptor_in_use
)
compare(
    "PyDescr_NewClassMethod",
    ["ONE | CLASS", "DEFINING | CLASS"],
    OWNERS,
    CANDIDATES,
    through=descriptor_in_use,
)
compare("PyCFunction_CheckExact", [*ANYTHING, "[].append", "list.append", "lambda: 0"])
exempt("PyCMethod", "it is a type, which c/methods.h holds a function to")

"""The vectorcall protocol."""

from cases import compare
from objects import ANYTHING, Oops


def echo(*arguments, **keywords):
    return arguments, keywords


def fail(*_, **__):
    raise Oops


class Echo:
    __call__ = method = echo
    static, on_class, failing, number = staticmethod(echo), classmethod(echo), fail, 7

    def __init__(self, **attributes):
        vars(self).update(attributes)


CALLABLES = ["echo", "fail", "Echo()", "Echo().method", "dict", "max", "[1].count", "list.count"]
VALUES = ["(Thing(), Thing())", "([1], 1)", "(1, 2, 3, 4, 5, 6, 7, Thing())"]
NAMES = ["NULL", "()", "('a',)", "('a', 'b')"]
LEND = ["0", "1"]


def with_receiver(call, receiver, name, values, *rest):
    return call(name, (receiver, *values), *rest)


def also_without_arguments(call, function, *rest):
    return call(function, *rest), call(function, (), (), 0)


compare(
    "PyObject_Vectorcall",
    [*CALLABLES * 3, *ANYTHING],
    VALUES,
    NAMES,
    LEND,
    through=also_without_arguments,
)
compare(
    "PyObject_VectorcallMethod",
    ["Echo()", "Echo()", "Echo(method=echo)", "Echo", "[1]", "having(getattr=Oops)()"],
    [
        "'method'",
        "'static'",
        "'on_class'",
        "'failing'",
        "'number'",
        "'count'",
        "7",
        "Str('method')",
    ],
    VALUES,
    NAMES,
    LEND,
    through=with_receiver,
)
compare(
    "PyVectorcall_Call",
    ["echo", "fail", "Echo().method", "Echo()", "len", "[1].count", "7", "None"],
    ["()", *VALUES],
    ["NULL", "{}", "{'a': Thing()}"],
)
compare("PyVectorcall_NARGS", ["0", "1", "-1", "2**31 - 1", "-(2**31)", "-(2**63)", "5 - 2**63"])

"""The buffer protocol."""

import array

from cases import compare
from objects import ANYTHING


def grid(*shape, code="B"):
    return memoryview(bytearray(range(24))).cast(code, shape)


def released():
    with memoryview(b"gone") as view:
        return view


def ints():
    return array.array("i", [1, 2, 3])


def contents_after(call, target, *rest):
    outcome = call(target, *rest)
    try:
        return outcome, bytes(memoryview(target))
    except (TypeError, ValueError):
        return outcome


def has_old_check(*sources):
    import subjects

    if sources[-1] in ACCESS_MODES and not subjects.refuses_access_modes()[0]:
        return "this build has the interpreter's own function, which takes an access mode"
    return None


EXPORTERS = [
    *("b'bytes'", "b''", "bytearray(b'abc')", "ints()", "grid(4, 6)", "grid(2, 3, 2, code='H')"),
    *("grid(24)[::2]", "grid(24)[::-3]", "grid(4, 6)[::2]", "released()"),
]
ACCESS_MODES = ["0x100", "0x200"]
REQUESTS = [
    *["0", "1", "4", "8", "9", "0x18", "0x1c", "0x38", "0x58", "0x98", "0x118", "0x11d"],
    *ACCESS_MODES,
]
ORDERS = ["b'C'", "b'F'", "b'A'"]


def struct_format(rng):
    codes = [rng.choice(["", "", "0", "3"]) + rng.choice("xcbH?iQdsP z") for _ in range(3)]
    return repr((rng.choice(["", "@", "<", "!"]) + "".join(codes[: rng.randrange(4)])).encode())


compare("PyBUF_constants")
compare("PyObject_CheckBuffer", EXPORTERS + ANYTHING)
compare(
    "PyObject_GetBuffer",
    [*EXPORTERS, "'text'", "Thing()"],
    REQUESTS,
    unless=has_old_check,
    also=["PyBuffer_Release"],
)
compare("PyBuffer_IsContiguous", EXPORTERS, [*ORDERS, "b'x'"])
compare("PyBuffer_GetPointer", EXPORTERS, ["0", "1"])
compare("PyBuffer_ToContiguous", EXPORTERS, ORDERS, ["0", "-1", "1"])
compare("PyBuffer_FromContiguous", EXPORTERS, ORDERS, ["0", "5", "64"], through=contents_after)
compare("PyMemoryView_FromBuffer", EXPORTERS, ["0", "1"])
compare(
    "PyBuffer_FillInfo", ["NULL", "Thing()"], ["0", "1"], ["0", "1"], REQUESTS, unless=has_old_check
)
compare("PyBuffer_FillContiguousStrides", "01234", ["1", "8"], ORDERS)
compare("PyBuffer_SizeFromFormat", struct_format)
compare(
    "PyObject_CopyData",
    ["b'bytes'", "bytearray(2)", "bytearray(30)", "ints()", "released()", "Thing()"],
    ["b'abc'", "b''", "ints()", "grid(4, 6)", "released()", "'text'"],
    through=contents_after,
)

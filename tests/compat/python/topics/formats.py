"""PyUnicode_FromFormat, and the functions that share its conversions."""

import collections  # noqa: F401
import contextlib
import ctypes
import io
import warnings

from cases import compare
from objects import counting_collections

C_TYPES = {"": "i", "l": "l", "ll": "L", "z": "z", "t": "z", "j": "j"}
NUMBERS = [0, 1, 7, 255, -1, -42, 2**31 - 1, -(2**31), 2**32 - 1, 2**63 - 1, -(2**63)]
TEXTS = ["''", "'abc'", r"'\xe9\u20ac\U0001f40d'", r"'a\udc80\0b'", "Str('sub')"]
C_STRINGS = ["b''", "b'abcdef'", r"b'a\xe2\x82\xacb'", r"b'\xff\xc3'", r"b'a\xe2\x82'"]
CLASSES = [
    "int",
    "Thing",
    "Outer.Inner",
    "collections.OrderedDict",
    "placed('__main__')",
    "placed('builtins')",
]
CLASSES += ["placed(7)", r"placed('\xe9')"]
OBJECTS = [*TEXTS, "7", "None", "having(str=Oops, repr=Oops)()", "having(str='s', repr='r')()"]


class Outer:
    class Inner:
        pass


def placed(module):
    return type("Placed", (), {"__module__": module})


def conversion(rng, letters, c_type, value, stars=(-6, -1, 0, 2, 9)):
    """The source of the arguments for one random conversion."""
    flags = "".join(rng.sample("-0#", rng.choice([0, 0, 1, 1, 2, 3])))
    width = rng.choice(["", "", "1", "5", "30", "*"])
    precision = rng.choice(["", "", ".", ".0", ".2", ".3", ".25", ".*"])
    text = f"<%{flags}{width}{precision}{letters}>%d"
    return f"{text.encode()}, {rng.choice(stars)}, {rng.choice(stars)}, b'{c_type}', {value}"


def integer(rng):
    length = rng.choice(list(C_TYPES))
    return conversion(rng, length + rng.choice("diuoxX"), C_TYPES[length], rng.choice(NUMBERS))


def c_string(rng):
    choices = [("s", "s", it) for it in C_STRINGS]
    return conversion(
        rng, *rng.choice([*choices, ("ls", "w", 0), ("V", "V", "NULL"), ("lV", "W", "NULL")])
    )


def text_of_object(rng):
    letters, c_type, values = rng.choice(
        [("U", "O", TEXTS), ("V", "V", TEXTS), ("lV", "W", TEXTS)]
        + [(letter, "O", OBJECTS) for letter in "SRA"]
        + [("N", "O", [*CLASSES, "7"]), ("T", "O", [f"{it}()" for it in CLASSES] + ["int"])] * 2
    )
    # A negative precision makes 3.15 read outside the text.
    return conversion(rng, letters, c_type, rng.choice(values), stars=(0, 2, 9))


def unpacked(call, arguments):
    return call(*arguments)


def has_other_widths(arguments):
    """The record of 3.15 is from 64-bit Linux."""
    kinds = [("b'l'", ctypes.c_long), ("b'z'", ctypes.c_size_t)]
    if any(name in arguments and ctypes.sizeof(kind) < 8 for name, kind in kinds):
        return "this C type has 32 bits here"
    return None


for generate in integer, c_string, text_of_object:
    compare("PyUnicode_FromFormat", generate, through=unpacked, unless=has_other_widths)

ODD = [
    "%c",
    "%-c",
    "%5c",
    "%.1c",
    "%lc",
    "%5p",
    "%lU",
    "%zs",
    "%llV",
    "%y",
    "%+d",
    "%hd",
    "%5%",
    "%-%",
]
ODD += ["%%%X", "\xe9%X", "%X\xe9", "%99999999999999999999d", "%.99999999999999999999d"]
FORMATS = [repr(f"{it} %d".encode("latin-1")) for it in ODD] + ["b'%'", "b'%X%'", "b'%5'", "b'%.'"]
compare("PyUnicode_FromFormat", FORMATS, "0", "0", ["b'i'"], ["65", "0xdc80", "0x110000", "-1"])
compare("PyUnicode_FromFormat", ["b'%.*s %d'"], ["-1"], "0", ["b's'"], C_STRINGS)
compare("collections_in_a_format", ["b'<%8.200s>'"], through=counting_collections)
compare("addresses", ["NULL", "Thing()"])


def warned(call, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return call(*arguments), [(it.category, str(it.message), it.source) for it in caught]


def printed(call, *arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        return call(*arguments), out.getvalue(), err.getvalue()


MESSAGES = [f"b'got %{it}.'" for it in ("T", "#T", "N", "#N", "-9R", "S")]
VALUES = ["7", "Outer.Inner", "having(str=Oops, repr=Oops)()"]
compare("format_while_raising", MESSAGES[:4], VALUES)
for name in "PyUnicode_FromFormatV", "PyErr_Format", "PyErr_FormatV":
    compare(name, MESSAGES, VALUES)
for name in "PyErr_WarnFormat", "PyErr_ResourceWarning", "PyErr_WarnExplicitFormat":
    compare(name, MESSAGES, VALUES, through=warned)
for name in "PySys_FormatStdout", "PySys_FormatStderr":
    compare(name, MESSAGES, VALUES, through=printed)

compare("message_of_PyIter_NextItem", ["7", "Outer.Inner()"])

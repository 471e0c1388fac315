"""Bytes, numbers and hashes."""

import ast
import struct

from cases import compare

BYTES = ["b''", "b'a'", r"b'a\0b'", "b'long' * 200", "having(bytes, len=9)(b'ab')"]


def shortened(array):
    """Its contents then start after the start of its block."""
    del array[:2]
    return array


ARRAYS = ["bytearray()", "bytearray(b'abc')", "shortened(bytearray(b'abcdefgh'))"]

for name in "GET_SIZE", "AS_STRING":
    compare(f"PyBytes_{name}", BYTES)
    compare(f"PyByteArray_{name}", [*ARRAYS, "having(bytearray, len=9)(b'ab')"])
compare("_PyBytes_Resize", [*BYTES[:4], "Thing()"], ["-1", "0", "1", "3", "2000"], "01")
PARTS = ["[]", "[b'a']", "(b'a', bytearray(b'b'))", "iter([b'a', b'b'])", "['a']", "7"]
compare("PyBytes_Join", [*BYTES[:3], BYTES[4], "bytearray(b',')", "','", "NULL"], PARTS)

INTS = [
    "0",
    "1",
    "-1",
    "2**30",
    "-2**63",
    "2**63",
    "-2**200",
    "True",
    "having(int, lt=1, abs=0)(-3)",
]
for name in "GetSign", "IsPositive", "IsNegative", "IsZero":
    compare(f"PyLong_{name}", [*INTS, "0.0", "None", "having(index=1)()"])
compare("_PyLong_NumBits", INTS)
DIGITS = ["'0'", "' -1_000 '", "'0x1F'", "'zz'", "'٣'", "''", "'1.5'", r"'1\0'", "Str('12')"]
compare("PyLong_FromUnicodeObject", DIGITS, ["0", "1", "2", "10", "16", "36", "37"])


def any_bytes(size):
    return lambda rng: repr(
        bytes(
            rng.choice([0, 0x7F, 0x80, 0xFF, rng.randrange(256)])
            for _ in range(size or rng.randrange(20))
        )
    )


compare("_PyLong_FromByteArray", any_bytes(None), "012", "012")
compare("_PyLong_FromByteArray", ["NULL"], "01", "01")


def any_double(rng):
    """Its bits. Most are near a limit of the narrow formats, or halfway between two values."""
    exponent = rng.choice(
        [-1023, -151, -150, -149, -127, -126, -25, -24, -15, 0, 15, 16, 127, 128, 1024]
    )
    kept = rng.choice([0, 1, 10, 11, 23, 24, 52])
    top = rng.choice([rng.getrandbits(52), 2**52 - 1]) >> (52 - kept) << (52 - kept)
    return hex(rng.getrandbits(1) << 63 | (exponent + 1023) << 52 | top | (rng.random() < 0.2))


SIGNALLING_NAN = struct.pack("<Q", 0x7FF0_0000_0000_0001)
QUIETENS = struct.pack("<d", *struct.unpack("<d", SIGNALLING_NAN)) != SIGNALLING_NAN
QUIETENED = QUIETENS and "32-bit x86 makes a NaN quiet when a function returns it"


def is_a_quietened_nan(source, little_endian):
    data = ast.literal_eval(source)
    bits = int.from_bytes(data, "big" if little_endian == "0" else "little")
    fraction = {2: 10, 4: 23, 8: 52}[len(data)]
    magnitude = bits % 2 ** (8 * len(data) - 1)
    infinity = 2 ** (8 * len(data) - 1) - 2**fraction
    return infinity < magnitude < infinity + 2 ** (fraction - 1) and QUIETENED


compare("PyFloat_AS_DOUBLE", ["2.5", "-0.0", "1e999", "having(float, float=1.0)(2.5)"])
for size in 2, 4, 8:
    compare(f"PyFloat_Pack{size}", any_double, "012")
    compare(f"PyFloat_Unpack{size}", any_bytes(size), "012", unless=is_a_quietened_nan)
compare("every_half", ["0x7BFF", "0x7FFF"], unless=lambda top: top == "0x7FFF" and QUIETENED)


def as_python_hashes(function):
    """Hashes differ from one process to the next."""
    return lambda call, obj: call(obj) == (function(obj), None)


compare("Py_HashPointer", ["0", "16", "0x12345670", "-1"])
compare(
    "PyObject_GenericHash", ["Thing()", "None", "[]"], through=as_python_hashes(object.__hash__)
)
compare("Py_HashBuffer", BYTES[:4], through=as_python_hashes(hash))

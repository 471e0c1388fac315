"""Conversions of int: to and from C's types, bytes and digits."""

import struct
import sys

from cases import compare

SIGNS_AND_STEPS = [(sign, step) for sign in "+-" for step in (-1, 0, 1)]


def around(*powers):
    return [f"{sign}(2**{power} + {step})" for power in powers for sign, step in SIGNS_AND_STEPS]


def any_int(rng):
    return hex(rng.getrandbits(rng.randrange(1, 150)) * rng.choice((1, -1)))


def any_bytes(rng):
    choices = (0, 0x7F, 0x80, 0xFF, rng.randrange(256))
    return repr(bytes(rng.choice(choices) for _ in range(rng.randrange(18))))


def any_digits(rng):
    choices = (0, 0, 1, 2**30 - 1, rng.getrandbits(30))
    return f"digits({[rng.choice(choices) for _ in range(rng.randrange(6))]})"


def digits(values):
    return struct.pack(f"{len(values)}I", *values)


def canonical(call, negative, data):
    """A badly formed int can print well and still compare wrongly, or not be the shared one."""
    number, pending = call(negative, data)
    if pending:
        return pending
    same = int(hex(number), 16)
    return number, number == same, hash(number) == hash(same), abs(same) <= 5 and number is same


def has_other_digits(*_):
    return sys.int_info.bits_per_digit != 30 and "the test's digits have 30 bits"


OTHERS = ["True", "Int(5)", "Int(-2**70)", "2.0", "'1'", "None", "Thing()", "having(int=1)()"]
OTHERS += [f"having(index={it})()" for it in ("3", "-3", "2**70", "True", "2.0", "Oops")]
OTHERS += ["having(int, index=9)(4)"]
BOUNDS = around(0, 31, 32, 63, 64, 100)

for name in ("Int", "Int32", "Int64", "UInt32", "UInt64"):
    compare(f"PyLong_As{name}", [*BOUNDS, *OTHERS, "NULL"])
for name in ("Int32", "Int64", "UInt32", "UInt64"):
    compare(f"PyLong_From{name}", BOUNDS)

FLAGS = [str(flags) for flags in range(-2, 32)]
SIZES = ["0", "1", "2", "3", "4", "7", "8", "9", "16", "20"]

compare("PyLong_AsNativeBytes", any_int, SIZES, FLAGS)
compare("PyLong_AsNativeBytes", [*OTHERS, "NULL"], ["-1", "4"], ["-1", "0", "16", "24"])
compare("native_bytes_while_raising", ["1", "200", "-200", "2**70"], ["0", "1", "8"])
for size in (0, 1, 3, 4, 8, 9):
    edges = around(*(max(0, size * 8 + step) for step in (-1, 0)), 30)
    compare("PyLong_AsNativeBytes", edges, [str(size)], ["-1", "0", "1", "5", "8"])
for name in ("PyLong_FromNativeBytes", "PyLong_FromUnsignedNativeBytes"):
    compare(name, any_bytes, FLAGS)
    compare(name, ["NULL", "b''"], ["-1", "0"])

MAKERS = [f"lambda: {source}" for source in BOUNDS + OTHERS]
COUNTS = ["-1", "0", "1", "1000", "sys.maxsize"]

compare("PyLong_GetNativeLayout", unless=has_other_digits)
compare("PyLong_Export", MAKERS, unless=has_other_digits, also=["PyLong_FreeExport"])
compare("PyLong_Export", lambda rng: f"lambda: +Int({any_int(rng)})", unless=has_other_digits)
compare("PyLongWriter_Finish", "012", any_digits, through=canonical, unless=has_other_digits)
compare("PyLongWriter_Discard", COUNTS, also=["PyLongWriter_Create"])

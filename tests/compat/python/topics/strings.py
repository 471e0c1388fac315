"""Reading and comparing a str, and formatting a double."""

from cases import compare
from objects import ANYTHING

WORDS = ["", "a", "ab", "a\0", "a\0b", "é", "\xc3\xa9", "€", "\U0001f40d", "a\udc80", "\udcff"]
STRINGS = [*map(ascii, WORDS), "Str('ab')", "having(str, eq=True)('x')"]
ENCODED = [repr(word.encode(errors="surrogatepass")) for word in WORDS]
# These are a cut character, a lone byte, and a NUL in a form that is too long.
ENCODED += [r"b'\xe2\x82'", r"b'\xe9'", r"b'a\xc0\x80'"]

compare("PyUnicode_AsUTF8AndSize", STRINGS + ANYTHING, ["True", "False"])
compare("PyUnicode_Equal", STRINGS[:6] + STRINGS[-2:], STRINGS)
compare("PyUnicode_Equal", ["'text'", "7"], ANYTHING)
for name in ("PyUnicode_EqualToUTF8", "PyUnicode_EqualToUTF8AndSize"):
    compare(name, STRINGS[:7], ENCODED)
    compare(name, STRINGS[7:], ENCODED)

DOUBLES = ["0.0", "-0.0", "-0.004", "-0.4", "-0.6", "-1e-300", "-10.0", "-1e999", "float('nan')"]
FLAGS = [str(flags) for flags in range(16)]

compare("PyOS_double_to_string", DOUBLES, ["b'e'", "b'E'", "b'f'", "b'g'"], "0123", FLAGS)
compare("PyOS_double_to_string", DOUBLES, ["b'r'", "b'f'", "b'?'"], "0", ["0", "8", "9", "10"])

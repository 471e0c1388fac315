"""Reading and making a str, and the properties of characters."""

import warnings

from cases import compare

try:
    from _testcapi import unicode_legacy_string
except ImportError:
    unicode_legacy_string = str


def legacy(text):
    """Before 3.12, the same text in the form that has only wide characters."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return unicode_legacy_string(text)


def any_text(rng):
    limit = rng.choice([0x80, 0x100, 0x10000, 0x110000])
    text = ascii("".join(chr(rng.randrange(limit)) for _ in range(rng.randrange(6))))
    return rng.choice(["{}", "Str({})"]).format(text)


KINDS = {
    1: ["", "a\0b", "\x7f\x7f", "\x80a", "\xffa"],
    2: ["\u0100a", "a\udc80"],
    4: ["a\U00010000"],
}
FORMS = ["{}", "Str({})", "legacy({})"]


def forms_of(words):
    return [form.format(ascii(word)) for form in FORMS for word in words]


TEXTS = [*forms_of([*KINDS[1], *KINDS[2], *KINDS[4]]), "having(str, len=9)('ab')"]

for name in [
    "GET_LENGTH",
    "IS_ASCII",
    "MAX_CHAR_VALUE",
    "KIND",
    "IS_READY",
    "READY",
    "READ",
    "WRITE",
]:
    compare(f"PyUnicode_{name}", TEXTS)
    compare(f"PyUnicode_{name}", any_text)
compare("PyUnicode_IS_COMPACT_ASCII", any_text)
compare("PyUnicode_READ_CHAR", TEXTS, "01")
compare("PyUnicode_READ_CHAR", any_text, "01")
for kind, words in KINDS.items():
    compare("PyUnicode_DATA", forms_of(words), [str(kind)], also=[f"PyUnicode_{kind}BYTE_DATA"])
compare(
    "PyUnicode_New",
    ["-1", "2", "5"],
    ["0x7F", "0xFF", "0x100", "0x10FFFF", "0x110000"],
    ["'a'", "'é'", "'€'"],
    also=["PyUnicode_Fill", "PyUnicode_CopyCharacters"],
)
NUMBERS = ["[97, 0, 98]", "[0xE9, 0x20AC, 0x10FFFF]", "[0xD800, 0xDC00, 97]", "[0xFEFF, 0xFFFE, 1]"]
compare("PyUnicode_FromKindAndData", "01234", NUMBERS, ["-1", "0", "1", "3"])

for name in [
    "ISALPHA",
    "ISALNUM",
    "ISDIGIT",
    "ISXDIGIT",
    "ISLOWER",
    "ISUPPER",
    "ISSPACE",
    "TOLOWER",
    "TOUPPER",
]:
    compare(f"Py_{name}")
for name in "ISSPACE", "ISLINEBREAK", "IS_SURROGATE":
    compare(f"Py_UNICODE_{name}")
for name in "IS_HIGH", "IS_LOW", "HIGH", "LOW":
    compare(f"Py_UNICODE_{name}_SURROGATE")
compare(
    "Py_UNICODE_JOIN_SURROGATES", ["0xD800", "0xD83D", "0xDBFF"], ["0xDC00", "0xDE00", "0xDFFF"]
)

# No version of Unicode since 3.8's has changed these.
CHARACTERS = [*map(ord, "\0 aZ7_\x7fª²½ßéÿİǅΣ٣Ⅷ一ﬁ\ud800\U0001d7d8\U00010400\U0001f40d"), 0x110000]
for name in ["ALPHA", "ALNUM", "DECIMAL", "DIGIT", "NUMERIC", "LOWER", "UPPER", "PRINTABLE"]:
    compare(f"Py_UNICODE_IS{name}", [*map(hex, CHARACTERS)])
for name in "LOWER", "UPPER", "DECIMAL":
    compare(f"Py_UNICODE_TO{name}", [*map(hex, CHARACTERS)])

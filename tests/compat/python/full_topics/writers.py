"""The two writers, on lists of steps."""

import sys

from cases import compare

ENCODED = [b"", b"plain", b"a\0b", "é€\U0001f40d".encode(), b"cut\xe2\x82", b"bad\xff"]
OBJECTS = [
    "'text'",
    "'é€'",
    "'café' * 30",
    r"'\U0001f40d\ud800' * 30",
    "''",
    "7",
    "having(str, str='other')('own')",
]
OBJECTS += ["having(str=Oops, repr=Oops)()", r"'\ufeff'"]


def step(letter, obj="None", first=0, second=0):
    return f"({letter!r}, {obj}, {first}, {second})"


TEXT_STEPS = [step("c", first=it) for it in (0, 97, 0xE9, 0xDC00, 0x10FFFF, 0x110000)]
TEXT_STEPS += [step("a", b"ascii", size) for size in (-1, 0, 2)]
TEXT_STEPS += [step(it, text, size) for it in "uid" for text in ENCODED for size in (-1, len(text))]
TEXT_STEPS += [step(letter, first=size) for letter in "4w" for size in (-1, 0, 2)] + [
    step("4", first=5)
]
TEXT_STEPS += [step(letter, obj) for letter in "srf" for obj in OBJECTS]
TEXT_STEPS += [step("U", obj) for obj in OBJECTS[:5]] + [step("r", "NULL")]
TEXT_STEPS += [
    step("p", obj, *part)
    for obj in OBJECTS[:7]
    for part in [(0, 0), (1, 2), (2, 1), (-1, 1), (0, 99)]
]
BYTES_STEPS = [
    step("b", text, size) for text in (*ENCODED[:3], b"long" * 90) for size in (-1, len(text))
]
BYTES_STEPS += [step(it, b"x", count) for it in "frgp" for count in (-999, -1, 0, 1, 70, 300)]


def any_steps(steps):
    return lambda rng: f"[{', '.join(rng.choices(steps, k=rng.randrange(6)))}]"


def functions(prefix, names):
    return [f"{prefix}_{name}" for name in f"Create Discard Finish Format {names}".split()]


TEXT = "WriteChar WriteASCII WriteUTF8 WriteUCS4 WriteWideChar WriteStr WriteRepr WriteSubstring"
BYTES = (
    "FinishWithSize FinishWithPointer GetData GetSize Resize Grow GrowAndUpdatePointer WriteBytes"
)

for name, steps, endings, also in [
    ("PyUnicodeWriter", TEXT_STEPS, "110", f"{TEXT} DecodeUTF8Stateful"),
    ("PyBytesWriter", BYTES_STEPS, "0123456", BYTES),
]:
    compare(name, "0", [f"[{it}]" for it in steps], endings[0], also=functions(name, also))
    compare(name, ["0", "1", "300"], any_steps(steps), endings)
    compare(name, ["-1"], ["[]"], endings[0])

PRIVATE = ["Init", "Dealloc", "WriteChar", "WriteStr", "WriteASCIIString"]
compare(
    "_PyUnicodeWriter_Finish",
    OBJECTS[:5] + OBJECTS[6:7],
    ["97", "0x10FFFF"],
    "012",
    also=[f"_PyUnicodeWriter_{it}" for it in PRIVATE],
)

TOO_MUCH = [("b", b"kept", 4, 0), ("g", b"x", sys.maxsize - 20, 0)]
compare("PyBytesWriter", through=lambda call: call(0, TOO_MUCH, 0))

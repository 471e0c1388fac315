"""A mistake in api/names.txt is an error that names its line."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "api"))

import table

START = "= slotshim_compat.h\n== Topic\n3.9 3.9 inline - int PyGood(PyObject *obj)\n"
MISTAKES = {
    "313 3.13 inline - int PyFoo(void)": "`313` is none of",
    "3.13 inline - int PyFoo(void)": "`inline` is none of",
    "3.13 3.13 inline int PyFoo(int a)": "`int` is none of",
    "3.13 3.13 macro": "five columns",
    "3.13 3.13 inline - int PyFoo(PyObject *)": "write the prototype",
    "3.13 3.13 inline - int PyFoo(int a,int b)": "write the prototype",
    "3.13 3.13 macro - PyFoo(a)": "its name alone",
    "3.13 3.13 macro - PyGood": "listed twice",
    "  kept 3.13: why": "an indented line",
    "\n  kept 3.13 3.13: why": "must follow its rows",
    "= customslots.h\n3.13 3.13 macro - PyFoo": "move the row",
}


def read(text):
    with tempfile.TemporaryDirectory() as folder:
        table.TABLE = Path(folder, "names.txt")
        table.TABLE.write_text(text)
        try:
            return table.read()
        except SystemExit as error:
            return str(error)


(good,) = read(START + "  kept 3.10 3.11: why \n")
assert (good.topic, good.added, good.native, good.notes) == ("Topic", (9, 9), (10, 11), ("why",))
for mistake, phrase in MISTAKES.items():
    message, line = read(START + mistake), (START + mistake).count("\n") + 1
    assert f"names.txt:{line}: " in message and phrase in message, (mistake, message)

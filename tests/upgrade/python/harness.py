"""Runs the command in this process, on files in a temporary folder."""

import contextlib
import io
import tempfile
import unittest
from pathlib import Path

from slotshim.upgrade import command

SOURCES = Path(__file__).resolve().parent.parent / "sources"
SHAPES = (SOURCES / "shapes.c").read_text()
CELLS = (SOURCES / "cells.c").read_text()
MULTI_PHASE = """\
#include <Python.h>
static PyModuleDef_Slot slots[] = {{Py_mod_exec, run}, {0}};
static PyModuleDef def = {PyModuleDef_HEAD_INIT, "m", 0, 8, 0, slots};
PyMODINIT_FUNC PyInit_m(void) { return PyModuleDef_Init(&def); }
"""


def replaced(text, old, new):
    assert old in text, old
    return text.replace(old, new)


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name)

    def file(self, content, name="m.c"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_command(self, *arguments):
        """Returns the exit status, and leaves the output in `diff` and `messages`."""
        output, errors = io.TextIOWrapper(io.BytesIO()), io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
            status = command.main([str(argument) for argument in arguments])
        self.diff, self.messages = output.buffer.getvalue(), errors.getvalue()
        return status

    def upgraded(self, content, *options):
        """The new content, of the same type. A second run must change nothing."""
        path = self.file(content)
        self.assertEqual(self.run_command("--write", *options, path), 0, self.messages)
        self.assertEqual(self.run_command("--check", *options, path), 0, self.diff)
        return path.read_bytes() if isinstance(content, bytes) else path.read_bytes().decode()

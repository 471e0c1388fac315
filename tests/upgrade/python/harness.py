"""Runs the command in this process, on files in a temporary folder."""

import contextlib
import io
import os
import tempfile
import unittest
from pathlib import Path

from slotshim.upgrade import command

from python import toolchain

SOURCES = Path(__file__).resolve().parent.parent / "sources"
SHAPES = (SOURCES / "shapes.c").read_text()
CELLS = (SOURCES / "cells.c").read_text()
MULTI_PHASE = """\
#include <Python.h>
static PyModuleDef_Slot slots[] = {{Py_mod_exec, run}, {0}};
static PyModuleDef def = {PyModuleDef_HEAD_INIT, "m", 0, 8, 0, slots};
PyMODINIT_FUNC PyInit_m(void) { return PyModuleDef_Init(&def); }
"""
# Positional initializers leave fields out.
TOLERATED = [] if toolchain.WINDOWS else ["-Wno-missing-field-initializers"]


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
        path.parent.mkdir(parents=True, exist_ok=True)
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


class Built(Case):
    """A case that compiles extensions. `pythons` has the interpreters with headers."""

    @classmethod
    def setUpClass(cls):
        cls.pythons = [python for python in toolchain.find_pythons() if python.has_headers]
        cls.library = toolchain.build_library()

    def project(self, files):
        """A new folder with these texts."""
        folder = self.folder / str(len(os.listdir(self.folder)))
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        return folder

    def output(self, folder, script, python, name="m", **options):
        """Builds the folder's C files as one module, and returns the lines that a script prints."""
        source = folder / f"{name}.c"
        others = [str(path) for path in folder.glob("*.c") if path != source]
        flags = [*TOLERATED, "-O0", f"-I{folder / 'include'}", *others]
        toolchain.compile_extension(source, folder, python, self.library, flags=flags, **options)
        command = [python.path, "-S", "-Xdev", "-Werror::DeprecationWarning", "-c", script, name]
        return toolchain.run(command, cwd=folder).splitlines()

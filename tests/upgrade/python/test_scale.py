"""The work grows in step with the file. It is counted in lines of Python that run, and in bytes."""

import re
import subprocess
import sys
import tracemalloc

from harness import CELLS, Case
from slotshim.upgrade.files import SIZE_LIMIT

HEAD, BODY = CELLS[: CELLS.index("static PyModuleDef")].split("typedef struct cell")
INIT = "PyMODINIT_FUNC PyInit_m(void) {{\n{}    return make();\n}}\n"


def many_classes(count):
    names = r"\b(cell|Cell|Plain|NUMBER)"
    bodies = [re.sub(names, rf"\g<1>{n}x", f"typedef struct cell{BODY}") for n in range(count)]
    lines = "    Cell{0}x_Type.tp_str = cell{0}x_repr;\n    PyType_Ready(&Cell{0}x_Type);\n"
    return HEAD + "".join(bodies) + INIT.format("".join(map(lines.format, range(count))))


def one_long_function(count):
    line = "    if (c->ob_type == &Cell_Type) PyTuple_SET_ITEM(t, 0, c->next); else\n"
    return f"{CELLS}void f(Cell *c) {{\n    t = PyTuple_New(1);\n{line * count * 20}    g();\n}}\n"


class Scale(Case):
    def work(self, text):
        count = 0

        def tracer(frame, event, argument):
            nonlocal count
            count += 1
            return tracer

        path = self.file(text)
        sys.settrace(tracer)
        try:
            self.run_command(path)
        finally:
            sys.settrace(None)
        self.assertNotIn("stays static", self.messages)
        self.assertIn(b"PyType_FromSlots(", self.diff)
        return count

    def test_each_further_piece_costs_the_same(self):
        self.work(CELLS)
        for make in (many_classes, one_long_function):
            small, middle, large = (self.work(make(count)) for count in (1, 3, 11))
            with self.subTest(make.__name__):
                self.assertLess((large - middle) / 8, 1.001 * (middle - small) / 2)


def table(size):
    return f"{CELLS}static char table[] = {{{'0,' * (size // 2)}}};"


class Memory(Case):
    def test_a_part_of_the_largest_file_takes_its_part_of_450_mb(self):
        """The other 50 MB are for the interpreter and its allocator."""
        size = SIZE_LIMIT // 100
        macro = f"{CELLS}#define ROWS {'0,' * (size // 2)}\n"
        for text in (table(size), macro, CELLS + "\n" * size, many_classes(10)):
            for options in ([], ["--abi3t"]):
                path = self.file(text)
                tracemalloc.start()
                self.assertEqual(self.run_command("--check", *options, path), 1)
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
                self.assertLess(peak / len(text) * SIZE_LIMIT, 450e6)

    def test_running_out_is_an_error_with_a_message(self):
        if sys.platform != "linux":
            print("skipped running out of memory: only Linux enforces the limit")
            return
        text = table(SIZE_LIMIT - 2 * len(CELLS))
        path = self.file(text)
        limited = ["sh", "-c", 'ulimit -d 60000 && exec "$@"', "sh", sys.executable]
        command = [*limited, "-m", "slotshim", "upgrade", "--write", path]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual((done.returncode, done.stderr[:21]), (2, "error: out of memory;"))
        self.assertEqual(path.read_text(), text)

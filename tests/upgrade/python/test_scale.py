"""The work grows in step with the file. It is counted in lines of Python that run."""

import re
import sys

from harness import CELLS, Case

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

"""With no flag, each kind of extension behaves as before, or keeps its class with a note."""

from harness import Built
from kinds import KINDS

RELEASING = """
#include "slotshim.h"

static void
dealloc(PyObject *self)
{
    PyTypeObject *cls = Py_TYPE(self);
    ((freefunc)PyType_GetSlot(cls, Py_tp_free))(self);
    SlotShim_RELEASE_TYPE(cls);
}

static PyType_Slot slots[] = {{Py_tp_dealloc, (void *)dealloc}, {0, NULL}};
static PyType_Spec spec = {"m.Base", 0, 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
static PyModuleDef def = {PyModuleDef_HEAD_INIT, .m_name = "m"};

PyMODINIT_FUNC
PyInit_m(void)
{
    PyObject *module = PyModule_Create(&def);
    return PyModule_Add(module, "Base", PyType_FromSpec(&spec)) < 0 ? NULL : module;
}
"""
COLLECTING = """
import gc, m
gc.disable()
class Sub(m.Base): pass
instance = Sub()
instance.cycle = [instance]
del Sub, instance
for _ in range(2):
    gc.collect()
    print(sum(type(it) is type and it.__name__ == "Sub" for it in gc.get_objects()))
"""


class FullAPI(Built):
    def test_each_kind(self):
        for label, kind in KINDS.items():
            python = next((it for it in self.pythons if it.minor >= kind.since), None)
            if not python:
                print(f"skipped {label}: it needs 3.{kind.since}")
                continue
            with self.subTest(label):
                files = {"m.c": kind.text, **kind.others}
                folder = self.project(files)
                self.assertEqual(self.output(folder, kind.script, python), [kind.output])
                given = [folder / name for name in files if "/" not in name]
                self.assertEqual(self.run_command("--write", *given), 0, self.messages)
                self.assertEqual(self.run_command("--check", *given), 0, self.diff)
                self.assertEqual(self.output(folder, kind.script, python), [kind.output])
                self.assertIn(kind.left, self.messages)
                static = "".join(path.read_text() for path in given).count("_Type = {")
                self.assertEqual(static, self.messages.count("stays static"))
                self.assertEqual(static, bool(kind.left), self.messages)

    def test_one_binary_puts_off_the_release_of_a_class_only_before_3_10(self):
        folder = self.project({"m.c": RELEASING})
        for python in [it for it in self.pythons if not it.free_threaded and not it.debug]:
            with self.subTest(python.label):
                first, second = self.output(folder, COLLECTING, python, limited=8)
                self.assertEqual(second, "0")
                self.assertTrue(first == "0" or python.minor < 10)

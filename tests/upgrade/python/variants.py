"""Variants of cells.c in styles that real extensions use. Each works before the upgrade.

A variant's `f` is a function of the module, which `exercise.py` calls.
"""

from harness import CELLS, replaced

ADD = '    PyModule_AddObject(m, "Cell", (PyObject *)&Cell_Type);\n'
DEFINITION = "static PyModuleDef definition"
FREE = "    Py_TYPE(self)->tp_free(self);\n"
OWNED = replaced(CELLS, ADD, f"    Py_INCREF(&Cell_Type);\n{ADD}")
FUNCTION = """
static PyObject *f(PyObject *module, PyObject *x) {{ (void)module; (void)x; {} }}
static PyMethodDef functions[] = {{{{"f", f, METH_O, NULL}}, {{NULL, NULL, 0, NULL}}}};
"""


def variant(top="", init="", f="Py_RETURN_NONE;", text=OWNED):
    text = replaced(text, DEFINITION, top + FUNCTION.format(f) + DEFINITION)
    text = replaced(text, ".m_size = -1", ".m_size = -1, .m_methods = functions")
    return replaced(text, "    return m;\n", f"    {init}\n    return m;\n")


def subclass(base, struct, fields="", code="", assigned=""):
    top = f"""{code}
static PyTypeObject Sub_Type = {{
    PyVarObject_HEAD_INIT(NULL, 0) "cells.Sub", sizeof({struct}), .tp_flags = Py_TPFLAGS_DEFAULT
    {fields}
}};"""
    init = f"""Sub_Type.tp_base = {base}; {assigned}
    if (PyType_Ready(&Sub_Type) < 0) return NULL;"""
    return {"top": top, "init": init, "f": "return PyObject_CallObject((PyObject *)&Sub_Type, 0);"}


PLAIN = {
    "a subclass": variant(**subclass("&Cell_Type", "Cell")),
    "a shared tp_dealloc": variant(
        **subclass("&Cell_Type", "Cell", ", .tp_dealloc = (destructor)cell_dealloc")
    ),
    "a chained tp_dealloc": variant(
        **subclass(
            "&Cell_Type",
            "Cell",
            ", .tp_dealloc = end",
            "static void end(PyObject *o) { Cell_Type.tp_dealloc(o); }",
        )
    ),
    "PyObject_New and PyObject_Del": variant(
        f="Cell *c = PyObject_New(Cell, &Cell_Type); c->number = 1; c->next = NULL;"
        "c->weaklist = NULL; return (PyObject *)c;",
        text=replaced(
            replaced(OWNED, FREE, "    PyObject_Del(self);\n"), " | Py_TPFLAGS_BASETYPE", ""
        ),
    ),
    "a stolen class": variant(text=CELLS),
    "a class that is stolen here and owned there": variant(
        f="Py_INCREF(&Cell_Type); return (PyObject *)&Cell_Type;", text=CELLS
    ),
    "a class that is stolen twice": variant(
        init='PyModule_AddObject(m, "Alias", (PyObject *)&Cell_Type);', text=CELLS
    ),
    "a class that is set by hand": variant(
        f="PyObject *o = PyObject_Calloc(1, sizeof(Cell)); PyObject_Init(o, &PyBaseObject_Type);"
        "o->ob_type = &Cell_Type; return o;"
    ),
    "a free list behind a goto": variant(
        f="Cell *c = spare; if (!c) return PyType_GenericAlloc(&Cell_Type, 0);"
        "spare = NULL; c->next = NULL; return PyObject_Init((PyObject *)c, &Cell_Type);",
        text=replaced(
            replaced(OWNED, "#define NUMBER", "static Cell *spare;\n#define NUMBER"),
            FREE,
            "    if (!spare && Py_TYPE(self) == &Cell_Type) { spare = self; goto done; }\n"
            f"{FREE}done:\n    return;\n",
        ),
    ),
    "a heap subclass that releases its class": variant(
        top="""static void end(PyObject *o) {
            PyTypeObject *t = Py_TYPE(o); t->tp_base->tp_dealloc(o); Py_DECREF(t); }
        static PyType_Slot own[] = {{Py_tp_dealloc, end}, {0, NULL}};
        static PyType_Spec spec = {"cells.Sub", 0, 0, Py_TPFLAGS_DEFAULT, own};
        static PyObject *sub;""",
        init="sub = PyType_FromSpecWithBases(&spec, PyTuple_Pack(1, &Cell_Type));",
        f="return PyObject_CallObject(sub, NULL);",
    ),
    "a constant in tp_dict": variant(
        init="PyObject *v = PyFloat_FromDouble(1.5);"
        'PyDict_SetItemString(Cell_Type.tp_dict, "K", v); Py_DECREF(v);',
        f='return PyObject_GetAttrString((PyObject *)&Cell_Type, "K");',
    ),
    "a struct sequence": variant(
        top="""static PyTypeObject Pair;
        static PyStructSequence_Field names[] = {{"a", NULL}, {NULL, NULL}};
        static const PyStructSequence_Desc pair = {"cells.Pair", NULL, names, 1};""",
        init="if (PyStructSequence_InitType2(&Pair, (PyStructSequence_Desc *)&pair)) return NULL;",
    ),
}

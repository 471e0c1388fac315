/* A small extension that the command can upgrade without help. */
#include <Python.h>
#include <structmember.h>

typedef struct cell {
    PyObject_HEAD
    long number;
    struct cell *next;
    PyObject *weaklist;
} Cell;

typedef struct {
    long number;
} Plain;

static PyTypeObject Cell_Type;

#define NUMBER(op) (((Cell *)(op))->number)

static int
cell_init(Cell *self, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    Cell *next = NULL;
    if (!PyArg_ParseTuple(args, "|lO!", &self->number, &Cell_Type, &next)) {
        return -1;
    }
    Py_XINCREF((PyObject *)next);
    Py_XDECREF((PyObject *)self->next);
    self->next = next;
    return 0;
}

static void
cell_dealloc(Cell *self)
{
    if (self->weaklist != NULL) {
        PyObject_ClearWeakRefs((PyObject *)self);
    }
    Py_XDECREF((PyObject *)self->next);
    Py_TYPE(self)->tp_free(self);
}

static PyObject *
cell_repr(PyObject *self)
{
    Plain own = {NUMBER(self)}, *plain = &own;
    Cell *cell = (Cell *)self;
    PyObject *pair = PyTuple_New(2), *text;
    PyTuple_SET_ITEM(pair, 0, PyLong_FromLong(plain->number));
    PyTuple_SET_ITEM(pair, 1, PyLong_FromLong(cell->next ? cell->next->number : -1));
    text = PyUnicode_FromFormat("%R of %zd", pair, PyTuple_GET_SIZE(pair));
    Py_DECREF(pair);
    return text;
}

static PyMemberDef cell_members[] = {
    {"number", T_LONG, offsetof(Cell, number), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyTypeObject Cell_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "cells.Cell",
    .tp_basicsize = sizeof(Cell),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_weaklistoffset = offsetof(Cell, weaklist),
    .tp_new = PyType_GenericNew,
    .tp_init = (initproc)cell_init,
    .tp_dealloc = (destructor)cell_dealloc,
    .tp_repr = cell_repr,
    .tp_members = cell_members,
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "cells", .m_size = -1};

PyMODINIT_FUNC
PyInit_cells(void)
{
    PyObject *m;
    if (PyType_Ready(&Cell_Type) < 0) {
        return NULL;
    }
    m = PyModule_Create(&definition);
    if (!m) {
        return NULL;
    }
#ifdef Py_GIL_DISABLED
    PyUnstable_Module_SetGIL(m, Py_MOD_GIL_NOT_USED);
#endif
    PyModule_AddObject(m, "Cell", (PyObject *)&Cell_Type);
    return m;
}

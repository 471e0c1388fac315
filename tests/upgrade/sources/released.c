/* What --abi3t made of cells.c when it still moved fields to type data. Never change it. */
/* A small extension that --abi3t can upgrade without help. */
#include "slotshim_compat.h"
#include <structmember.h>

typedef struct cell Cell;

typedef struct {
    long number;
    struct cell *next;
    PyObject *weaklist;
} Cell_Data;

static SlotShim_Key Cell_key;

static inline Cell_Data *
Cell_data(const Cell *self)
{
    return SlotShim_SelfData((PyObject *)self, &Cell_key);
}

typedef struct {
    long number;
} Plain;

static PyTypeObject *Cell_Type;

#define NUMBER(op) (Cell_data((Cell *)(op))->number)

static int
cell_init(Cell *self, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    Cell *next = NULL;
    if (!PyArg_ParseTuple(args, "|lO!", &Cell_data(self)->number, Cell_Type, &next)) {
        return -1;
    }
    Py_XINCREF((PyObject *)next);
    Py_XDECREF((PyObject *)Cell_data(self)->next);
    Cell_data(self)->next = next;
    return 0;
}

static void
cell_dealloc(Cell *self)
{
    PyTypeObject *cls = Py_TYPE(self);
    if (Cell_data(self)->weaklist != NULL) {
        PyObject_ClearWeakRefs((PyObject *)self);
    }
    Py_XDECREF((PyObject *)Cell_data(self)->next);
    ((freefunc)PyType_GetSlot(Py_TYPE(self), Py_tp_free))(self);
    Py_DECREF(cls);
}

static PyObject *
cell_repr(PyObject *self)
{
    Plain own = {NUMBER(self)}, *plain = &own;
    Cell *cell = (Cell *)self;
    PyObject *pair = PyTuple_New(2), *text;
    PyTuple_SetItem(pair, 0, PyLong_FromLong(plain->number));
    PyTuple_SetItem(pair, 1, PyLong_FromLong(Cell_data(cell)->next ? Cell_data(Cell_data(cell)->next)->number : -1));
    text = PyUnicode_FromFormat("%R of %zd", pair, PyTuple_Size(pair));
    Py_DECREF(pair);
    return text;
}

static PyMemberDef cell_members[] = {
    {"__weaklistoffset__", Py_T_PYSSIZET, offsetof(Cell_Data, weaklist), Py_READONLY | Py_RELATIVE_OFFSET, NULL},
    {"number", T_LONG, offsetof(Cell_Data, number), Py_RELATIVE_OFFSET, NULL},
    {NULL, 0, 0, 0, NULL},
};

/* Pickle's protocols 0 and 1 would write an instance of a heap class without its fields. */
static PyObject *
Cell_Type_reduce_ex(PyObject *self, PyObject *protocol)
{
    PyObject *base, *result;
    long number = PyLong_AsLong(protocol);
    if (number == -1 && PyErr_Occurred()) {
        return NULL;
    }
    if (number < 2 && Py_TYPE(self) == Cell_Type) {
        return PyErr_Format(PyExc_TypeError, "cannot pickle 'Cell' object");
    }
    base = PyObject_CallFunctionObjArgs((PyObject *)&PySuper_Type, Cell_Type, self, NULL);
    result = base ? PyObject_CallMethod(base, "__reduce_ex__", "O", protocol) : NULL;
    Py_XDECREF(base);
    return result;
}

static PyMethodDef Cell_Type_methods[] = {
    {"__reduce_ex__", Cell_Type_reduce_ex, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static int
Cell_Type_ready(void)
{
    PySlot slots[] = {
        PySlot_DATA(Py_tp_name, "cells.Cell"),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Cell_Data)),
        PySlot_STATIC_DATA(Py_tp_token, &Cell_key),
        PySlot_UINT64(Py_tp_flags,
            Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE
            | Py_TPFLAGS_IMMUTABLETYPE),
        PySlot_FUNC(Py_tp_new, PyType_GenericNew),
        PySlot_FUNC(Py_tp_init, cell_init),
        PySlot_FUNC(Py_tp_dealloc, cell_dealloc),
        PySlot_FUNC(Py_tp_repr, cell_repr),
        PySlot_STATIC_DATA(Py_tp_members, cell_members),
        PySlot_STATIC_DATA(Py_tp_methods, Cell_Type_methods),
        PySlot_END,
    };
    if (Cell_Type == NULL) {
        Cell_Type = (PyTypeObject *)PyType_FromSlots(slots);
    }
    /* PyModule_AddObject takes this reference. */
    Py_XINCREF(Cell_Type);
    return Cell_Type ? SlotShim_KeyBind(&Cell_key, (PyObject *)Cell_Type) : -1;
}

static int
cells_exec(PyObject *m)
{
    if (Cell_Type_ready() < 0) {
        return -1;
    }
    PyModule_AddObject(m, "Cell", (PyObject *)Cell_Type);
    return 0;
}

PyABIInfo_VAR(abi_info);

static PySlot cells_module_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_name, "cells"),
    PySlot_FUNC(Py_mod_exec, cells_exec),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_cells(void)
{
    return cells_module_slots;
}

SlotShim_MODULE_INIT(cells)

/* A list with a counter that threads may share. One binary serves CPython 3.8 and later, with the
 * GIL or without. */
#include "slotshim_compat.h"

typedef struct { long count; } Tally;

static SlotShim_Key tally_key;

static PyObject *
tally_bump(PyObject *self, PyObject *Py_UNUSED(args))
{
    Tally *tally = SlotShim_SelfData(self, &tally_key);
    long count;
    Py_BEGIN_CRITICAL_SECTION(self);
    count = ++tally->count;
    Py_END_CRITICAL_SECTION();
    return PyLong_FromLong(count);
}

static PyMethodDef tally_methods[] = {
    {"bump", tally_bump, METH_NOARGS, "Add one to the count, and return it."},
    {0},
};

static int
tally_exec(PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "tally.Tally"),
        PySlot_DATA(Py_tp_base, &PyList_Type),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Tally)),
        PySlot_STATIC_DATA(Py_tp_token, &tally_key),
        PySlot_STATIC_DATA(Py_tp_methods, tally_methods),
        PySlot_END,
    };
    PyObject *cls = PyType_FromSlots(slots);
    return PyModule_Add(module, "Tally", cls) < 0 ? -1 : SlotShim_KeyBind(&tally_key, cls);
}

PyABIInfo_VAR(abi_info);

static PySlot tally_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, tally_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_tally(void)
{
    return tally_slots;
}

SlotShim_MODULE_INIT(tally)

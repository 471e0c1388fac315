/* A float with an error bar. It extends float without knowing float's layout. */
#include "slotshim.h"

typedef struct { double error; } Measure;

static char measure_token;

static PyObject *
measure_relative_error(PyObject *self, PyObject *Py_UNUSED(args))
{
    PyTypeObject *cls;
    if (PyType_GetBaseByToken(Py_TYPE(self), &measure_token, &cls) < 0) {
        return NULL;
    }
    Measure *measure = PyObject_GetTypeData(self, cls);
    Py_DECREF((PyObject *)cls);
    return PyFloat_FromDouble(measure->error / PyFloat_AsDouble(self));
}

static PyMethodDef measure_methods[] = {
    {"relative_error", measure_relative_error, METH_NOARGS, "The error over the value."},
    {0},
};

static PyMemberDef measure_members[] = {
    {"error", Py_T_DOUBLE, 0, Py_RELATIVE_OFFSET, NULL},
    {0},
};

static int
measure_exec(PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "measure.Measure"),
        PySlot_DATA(Py_tp_base, &PyFloat_Type),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Measure)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_STATIC_DATA(Py_tp_token, &measure_token),
        PySlot_STATIC_DATA(Py_tp_methods, measure_methods),
        PySlot_STATIC_DATA(Py_tp_members, measure_members),
        PySlot_END,
    };
    return PyModule_Add(module, "Measure", PyType_FromSlots(slots));
}

PyABIInfo_VAR(abi_info);

static PySlot measure_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, measure_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_measure(void)
{
    return measure_slots;
}

SlotShim_MODULE_INIT(measure)

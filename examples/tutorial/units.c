#include "slotshim_compat.h"
#include <stddef.h>

/* What the metaclass Unit adds to each of its classes. */
typedef struct { const char *symbol; } UnitData;

static PyObject *
unit_layout(PyObject *cls, PyObject *Py_UNUSED(args))
{
    PyMemberDef *members = PyObject_GetItemData(cls); /* the items of a class are its members */
    Py_ssize_t size = PyType_GetTypeDataSize((PyTypeObject *)cls);
    if (members == NULL || size < 0) {
        return NULL;
    }
    return Py_BuildValue("zn", Py_SIZE(cls) > 0 ? members[0].name : NULL, size);
}

static PyMethodDef unit_methods[] = {{"layout", unit_layout, METH_NOARGS, NULL}, {0}};
static PyMemberDef unit_members[] = {
    {"symbol", Py_T_STRING, offsetof(UnitData, symbol), Py_READONLY | Py_RELATIVE_OFFSET, NULL},
    {0},
};

/* What the class Metres adds to each float. */
typedef struct { double error; } MetresData;

static char metres_token; /* its address identifies the class */

static PyObject *
metres_relative_error(PyObject *self, PyObject *Py_UNUSED(args))
{
    PyTypeObject *metres; /* not Py_TYPE(self), which may be a subclass */
    if (PyType_GetBaseByToken(Py_TYPE(self), &metres_token, &metres) < 0) {
        return NULL;
    }
    MetresData *data = PyObject_GetTypeData(self, metres);
    Py_DECREF(metres);
    return PyFloat_FromDouble(data->error / PyFloat_AsDouble(self));
}

static PyMethodDef metres_methods[] = {
    {"relative_error", metres_relative_error, METH_NOARGS, NULL},
    {0},
};
static PyMemberDef metres_members[] = {
    {"error", Py_T_DOUBLE, offsetof(MetresData, error), Py_RELATIVE_OFFSET, NULL},
    {0},
};

static int
units_exec(PyObject *module)
{
    PySlot unit_slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "units.Unit"),
        PySlot_DATA(Py_tp_base, &PyType_Type),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(UnitData)),
        PySlot_STATIC_DATA(Py_tp_methods, unit_methods),
        PySlot_STATIC_DATA(Py_tp_members, unit_members),
        PySlot_END,
    };
    PyObject *unit = PyType_FromSlots(unit_slots);
    if (PyModule_Add(module, "Unit", unit) < 0) { /* the module now owns the class */
        return -1;
    }
    PySlot metres_slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "units.Metres"),
        PySlot_DATA(Py_tp_metaclass, unit),
        PySlot_DATA(Py_tp_base, &PyFloat_Type),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(MetresData)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_STATIC_DATA(Py_tp_token, &metres_token),
        PySlot_STATIC_DATA(Py_tp_methods, metres_methods),
        PySlot_STATIC_DATA(Py_tp_members, metres_members),
        PySlot_END,
    };
    PyObject *metres = PyType_FromSlots(metres_slots);
    if (PyModule_Add(module, "Metres", metres) < 0) {
        return -1;
    }
    UnitData *data = PyObject_GetTypeData(metres, (PyTypeObject *)unit);
    data->symbol = "m";
    return 0;
}

PyABIInfo_VAR(abi_info);
static PySlot units_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, units_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC PyModExport_units(void) { return units_slots; }
SlotShim_MODULE_INIT(units)

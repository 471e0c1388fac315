#include "slotshim_compat.h"

typedef struct { long count; } Data; /* what an instance has beyond a list's own fields */

static PyObject *
bump(PyObject *self, PyObject *Py_UNUSED(args))
{
    Data *data = PyObject_GetTypeData(self, Py_TYPE(self)); /* the class allows no subclasses */
    long count;
    Py_BEGIN_CRITICAL_SECTION(self);
    count = ++data->count;
    Py_END_CRITICAL_SECTION();
    return PyLong_FromLong(count);
}

static PyMethodDef methods[] = {{"bump", bump, METH_NOARGS, NULL}, {0}};

static int
add_class(PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "counted.List"),
        PySlot_DATA(Py_tp_base, &PyList_Type),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Data)),
        PySlot_STATIC_DATA(Py_tp_methods, methods),
        PySlot_END,
    };
    return PyModule_Add(module, "List", PyType_FromSlots(slots));
}

PyABIInfo_VAR(abi_info);
static PySlot module_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, add_class),
    PySlot_END,
};

PyMODEXPORT_FUNC PyModExport_counted(void) { return module_slots; }
SlotShim_MODULE_INIT(counted)

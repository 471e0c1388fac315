/* A SEP 200 provider: a callable that also publishes its C function. */
#include "extensibletype.h"
#include "real_function.h"

static double
square(double x)
{
    return x * x;
}

static PyObject *
square_call(PyObject *Py_UNUSED(self), PyObject *args, PyObject *Py_UNUSED(kwargs))
{
    double x;
    return PyArg_ParseTuple(args, "d", &x) ? PyFloat_FromDouble(square(x)) : NULL;
}

static int
square_exec(PyObject *module)
{
    PyCustomSlot custom_slots[] = {{REAL_FUNCTION_ID, {(void *)square}}, {0}};
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "square.Square"),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_FUNC(Py_tp_call, square_call),
        PySlot_DATA(SlotShim_tp_custom_slots, custom_slots),
        PySlot_END,
    };
    return PyModule_Add(module, "Square", SlotShim_TypeFromSlots(slots, -1));
}

PyABIInfo_VAR(abi_info);

static PySlot square_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, square_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_square(void)
{
    return square_slots;
}

SlotShim_MODULE_INIT(square)

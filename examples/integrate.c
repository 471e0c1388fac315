/* A SEP 200 consumer: integrates any callable, without the GIL if it publishes a C function. */
#include "real_function.h"
#include "slotshim.h"

enum { STEPS = 10000 };

static double
call_python(PyObject *callable, double x)
{
    PyObject *result = PyObject_CallFunction(callable, "d", x);
    double y = result ? PyFloat_AsDouble(result) : -1;
    Py_XDECREF(result);
    return y;
}

static PyObject *
integrate(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *callable;
    double from, to, sum = 0;
    if (!PyArg_ParseTuple(args, "Odd", &callable, &from, &to)) {
        return NULL;
    }
    double step = (to - from) / STEPS;
    PyCustomSlot *slot = PyCustomSlots_Find(callable, REAL_FUNCTION_ID, 0);
    if (slot) {
        RealFunction f = (RealFunction)slot->data.pointer;
        Py_BEGIN_ALLOW_THREADS
        for (int i = 0; i < STEPS; i++) {
            sum += f(from + (i + 0.5) * step);
        }
        Py_END_ALLOW_THREADS
    }
    else {
        for (int i = 0; i < STEPS; i++) {
            sum += call_python(callable, from + (i + 0.5) * step);
            if (PyErr_Occurred()) {
                return NULL;
            }
        }
    }
    return Py_BuildValue("ds", sum * step, slot ? "C" : "Python");
}

static PyMethodDef integrate_methods[] = {
    {"integrate", integrate, METH_VARARGS, "Return the integral, and how f was called."},
    {0},
};

PyABIInfo_VAR(abi_info);

static PySlot integrate_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_STATIC_DATA(Py_mod_methods, integrate_methods),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_integrate(void)
{
    return integrate_slots;
}

SlotShim_MODULE_INIT(integrate)

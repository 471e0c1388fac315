/* Ways to reach an instance's type data. Each loop takes the instance and its class. */
#include "bench.h"

static PyObject *
make_class(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyType_Slot slots[] = {{0, NULL}};
    PyType_Spec spec = {"type_data.List", -16, 0, Py_TPFLAGS_DEFAULT, slots};
    return PyType_FromSpecWithBases(&spec, (PyObject *)&PyList_Type);
}

LOOP(get_type_data, PyObject_GetTypeData(first, TYPE(second)))

#ifndef Py_LIMITED_API
#  if PY_VERSION_HEX >= 0x030C0000
LOOP(baseline, PyObject_GetTypeData(first, TYPE(second)))
#  else
void *formula_GetTypeData(PyObject *obj, PyTypeObject *cls);
LOOP(baseline, formula_GetTypeData(first, TYPE(second)))
#  endif
#endif

static PyMethodDef functions[] = {
    FUNCTION(make_class),
    FUNCTION(get_type_data),
#ifndef Py_LIMITED_API
    FUNCTION(baseline),
#endif
    {0},
};

MODULE(type_data, functions)

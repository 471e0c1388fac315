/* Finding a base class. Each loop takes the class to start from, and the base or its token. */
#include "bench.h"

/* make_class(base, token): a class whose token is that object's address. */
static PyObject *
make_class(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *base, *token;
    if (!PyArg_ParseTuple(args, "OO", &base, &token)) {
        return NULL;
    }
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "tokens.Class"),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_DATA(Py_tp_base, base),
        PySlot_STATIC_DATA(Py_tp_token, token),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

static inline int
fetch_and_release(PyTypeObject *cls, void *token)
{
    PyTypeObject *base;
    int found = PyType_GetBaseByToken(cls, token, &base);
    Py_XDECREF((PyObject *)base);
    return found;
}

LOOP(baseline, PyType_IsSubtype(TYPE(first), TYPE(second)))
LOOP(without_result, PyType_GetBaseByToken(TYPE(first), second, NULL))
LOOP(with_result, fetch_and_release(TYPE(first), second))

static PyMethodDef functions[] = {
    FUNCTION(make_class), FUNCTION(baseline), FUNCTION(without_result), FUNCTION(with_result), {0},
};

MODULE(tokens, functions)

/* A SEP 200 consumer. With the full API it is linked without the library. */
#include "customslots.h"

/* table(obj) returns None for an ordinary object, else its (ID, data) pairs. */
static PyObject *
table(PyObject *Py_UNUSED(module), PyObject *obj)
{
    if (!PyCustomSlots_Check(obj)) {
        if (PyCustomSlots_Count(obj) != 0 || PyCustomSlots_Table(obj)) {
            return PyErr_Format(PyExc_AssertionError, "an ordinary object has a table");
        }
        return Py_BuildValue("");
    }
    PyObject *pairs = PyList_New(PyCustomSlots_Count(obj));
    for (Py_ssize_t i = 0; pairs && i < PyCustomSlots_Count(obj); i++) {
        PyCustomSlot slot = PyCustomSlots_Table(obj)[i];
        PyList_SetItem(pairs, i, Py_BuildValue("Nn", PyLong_FromSize_t(slot.id), slot.data.objoffset));
    }
    return pairs;
}

/* find(obj, id, expected, repeats=1) searches without the GIL. Returns the data, or None. */
static PyObject *
find(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *volatile obj;
    PyObject *given;
    unsigned long long id;
    Py_ssize_t expected, repeats = 1, hits = 0, data = 0;
    if (!PyArg_ParseTuple(args, "OKn|n", &given, &id, &expected, &repeats)) {
        return NULL;
    }
    obj = given;
    Py_BEGIN_ALLOW_THREADS
    for (Py_ssize_t i = 0; i < repeats; i++) {
        PyCustomSlot *slot = PyCustomSlots_Find(obj, (uintptr_t)id, expected);
        if (slot && (hits == 0 || slot->data.objoffset == data)) {
            data = slot->data.objoffset;
            hits++;
        }
    }
    Py_END_ALLOW_THREADS
    if (hits != 0 && hits != repeats) {
        return PyErr_Format(PyExc_AssertionError, "the table changed");
    }
    return hits ? PyLong_FromSsize_t(data) : Py_BuildValue("");
}

static PyMethodDef methods[] = {
    {"table", table, METH_O, NULL},
    {"find", find, METH_VARARGS, NULL},
    {0},
};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "consumer", .m_methods = methods};

PyMODINIT_FUNC
PyInit_consumer(void)
{
    return PyModuleDef_Init(&definition);
}

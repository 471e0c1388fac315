/* Five loops as they are written for the full API. Each takes a list or a str. */
#ifdef WITHOUT_SLOTSHIM
#  include <Python.h>
#else
#  include "slotshim_full.h"
#endif

#ifdef WITH_GETTERS
/* The same source as it is written for abi3, which has functions in place of the macros. */
#  undef PyList_GET_SIZE
#  undef PyList_GET_ITEM
#  undef PyList_SET_ITEM
#  undef PyTuple_SET_ITEM
#  undef PyFloat_AS_DOUBLE
#  undef PyUnicode_GET_LENGTH
#  undef PyUnicode_READ_CHAR
#  define PyList_GET_SIZE PyList_Size
#  define PyList_GET_ITEM PyList_GetItem
#  define PyList_SET_ITEM PyList_SetItem
#  define PyTuple_SET_ITEM PyTuple_SetItem
#  define PyFloat_AS_DOUBLE PyFloat_AsDouble
#  define PyUnicode_GET_LENGTH PyUnicode_GetLength
#  define PyUnicode_READ_CHAR PyUnicode_ReadChar
#endif

static PyObject *
sum_floats(PyObject *Py_UNUSED(module), PyObject *list)
{
    double total = 0;
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        total += PyFloat_AS_DOUBLE(PyList_GET_ITEM(list, i));
    }
    return PyFloat_FromDouble(total);
}

static PyObject *
copy_list(PyObject *Py_UNUSED(module), PyObject *list)
{
    const Py_ssize_t size = PyList_GET_SIZE(list);
    PyObject *copy = PyList_New(size);
    for (Py_ssize_t i = 0; copy && i < size; i++) {
        PyObject *item = PyList_GET_ITEM(list, i);
        Py_INCREF(item);
        PyList_SET_ITEM(copy, i, item);
    }
    return copy;
}

/* Makes and drops a pair of each item and the next, and returns how many there were. */
static PyObject *
build_tuples(PyObject *Py_UNUSED(module), PyObject *list)
{
    Py_ssize_t i;
    for (i = 0; i + 1 < PyList_GET_SIZE(list); i++) {
        PyObject *first = PyList_GET_ITEM(list, i), *second = PyList_GET_ITEM(list, i + 1);
        PyObject *pair = PyTuple_New(2);
        if (!pair) {
            return NULL;
        }
        Py_INCREF(first);
        PyTuple_SET_ITEM(pair, 0, first);
        Py_INCREF(second);
        PyTuple_SET_ITEM(pair, 1, second);
        Py_DECREF(pair);
    }
    return PyLong_FromSsize_t(i);
}

/* Adds up a number for each item's kind, as a serialiser chooses its branch. */
static PyObject *
dispatch(PyObject *Py_UNUSED(module), PyObject *list)
{
    long total = 0;
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        PyObject *item = PyList_GET_ITEM(list, i);
        total += PyUnicode_Check(item)      ? 1
                 : PyLong_Check(item)       ? 2
                 : PyFloat_CheckExact(item) ? 3
                 : PyList_Check(item)       ? 4
                 : PyDict_Check(item)       ? 5
                                            : 6;
    }
    return PyLong_FromLong(total);
}

static PyObject *
count_spaces(PyObject *Py_UNUSED(module), PyObject *text)
{
    const Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    long count = 0;
    for (Py_ssize_t i = 0; i < length; i++) {
        count += PyUnicode_READ_CHAR(text, i) == ' ';
    }
    return PyLong_FromLong(count);
}

#define WITH_OBJECT(name) {#name, name, METH_O, NULL}

static PyMethodDef functions[] = {
    WITH_OBJECT(sum_floats), WITH_OBJECT(copy_list),    WITH_OBJECT(build_tuples),
    WITH_OBJECT(dispatch),   WITH_OBJECT(count_spaces), {0},
};

#ifdef WITHOUT_SLOTSHIM
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "loops", .m_methods = functions};
PyMODINIT_FUNC PyInit_loops(void) { return PyModuleDef_Init(&definition); }
#else
#  include "bench.h"
MODULE(loops, functions)
#endif

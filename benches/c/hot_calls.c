/* The hot functions of slotshim_compat.h. The full API gives the interpreter's own, where it has
 * them, so that build is the baseline for abi3. */
#include "bench.h"
#include "slotshim_compat.h"

/* Both builds release through the interpreter. An older header's Py_DECREF reads all of a count of
 * which a newer interpreter has just written half, and that stall is no part of the call. */
static inline int
release(PyObject *object)
{
    Py_DecRef(object);
    return object != NULL;
}

static inline int
call_with_one(PyObject *callable, PyObject *argument)
{
    PyObject *room[] = {NULL, argument};
    const size_t count = 1 | PY_VECTORCALL_ARGUMENTS_OFFSET;
    return release(PyObject_Vectorcall(callable, room + 1, count, NULL));
}

static inline int
call_method(PyObject *obj, PyObject *name)
{
    return release(PyObject_VectorcallMethod(name, &obj, 1, NULL));
}

static inline Py_ssize_t
buffer_length(PyObject *obj)
{
    Py_buffer view;
    if (PyObject_GetBuffer(obj, &view, PyBUF_SIMPLE) < 0) {
        return -1;
    }
    const Py_ssize_t length = view.len;
    PyBuffer_Release(&view);
    return length;
}

/* Returns the status of a lookup, and releases what it found. */
#define LOOKUP(name, function)                             \
    static inline int name(PyObject *obj, PyObject *key)   \
    {                                                      \
        PyObject *found;                                   \
        const int status = function(obj, key, &found);     \
        Py_DecRef(found);                                  \
        return status;                                     \
    }

LOOKUP(find_item, PyDict_GetItemRef)
LOOKUP(find_attribute, PyObject_GetOptionalAttr)

LOOP(vectorcall, call_with_one(first, second))
LOOP(vectorcall_method, call_method(first, second))
LOOP(buffer, buffer_length(first))
LOOP(item, find_item(first, second))
LOOP(attribute, find_attribute(first, second))

static PyMethodDef functions[] = {
    FUNCTION(vectorcall), FUNCTION(vectorcall_method), FUNCTION(buffer),
    FUNCTION(item),       FUNCTION(attribute),         {0},
};

MODULE(hot_calls, functions)

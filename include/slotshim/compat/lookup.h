/* What the lookups of attributes and of items share. */
#ifndef SLOTSHIM_COMPAT_LOOKUP_H
#define SLOTSHIM_COMPAT_LOOKUP_H

#include "base.h"

SLOTSHIM_BEGIN_C

/* A lookup that stores a new reference or NULL, and returns 1, 0 if it finds nothing, or -1. */
typedef int (*slotshim_finder)(PyObject *obj, PyObject *key, PyObject **result);

/* Looks up a key that is given in UTF-8. */
static inline int
slotshim_find_string(slotshim_finder find, PyObject *obj, const char *text, PyObject **result)
{
    int status = -1;
    PyObject *key = SLOTSHIM_NULL;
    *result = SLOTSHIM_NULL;
    if (text) {
        key = PyUnicode_FromString(text);
    }
    else if (!PyErr_Occurred()) {
        PyErr_SetString(PyExc_SystemError, "the key or name to look up is NULL");
    }
    if (key) {
        status = find(obj, key, result);
        Py_DECREF(key);
    }
    return status;
}

/* Passes on a lookup's status, and releases what it found. */
static inline int
slotshim_status_alone(int status, PyObject **found)
{
    Py_XDECREF(*found);
    return status;
}

SLOTSHIM_END_C

#endif

/* Attributes and items that may be absent, and the next item of an iterator. */
#ifndef SLOTSHIM_COMPAT_LOOKUPS_H
#define SLOTSHIM_COMPAT_LOOKUPS_H

#include "types.h"

#include <string.h>

#ifndef PySet_CheckExact
#  define PySet_CheckExact(obj) (Py_TYPE(obj) == &PySet_Type)
#endif

#if SLOTSHIM_NEEDED(15, 15)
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

/* Returns a lookup's status, and releases the object that it found. */
static inline int
slotshim_status_alone(int status, PyObject **found)
{
    Py_XDECREF(*found);
    return status;
}

static inline int
slotshim_PyObject_GetOptionalAttrString(PyObject *obj, const char *name, PyObject **result)
{
    return slotshim_find_string(slotshim_PyObject_GetOptionalAttr, obj, name, result);
}

static inline int
slotshim_PyObject_HasAttrWithError(PyObject *obj, PyObject *name)
{
    PyObject *value;
    return slotshim_status_alone(slotshim_PyObject_GetOptionalAttr(obj, name, &value), &value);
}

static inline int
slotshim_PyObject_HasAttrStringWithError(PyObject *obj, const char *name)
{
    PyObject *value;
    const int status = slotshim_PyObject_GetOptionalAttrString(obj, name, &value);
    return slotshim_status_alone(status, &value);
}

static inline int
slotshim_PySys_GetOptionalAttrString(const char *name, PyObject **result)
{
    int status = -1;
    PyObject *key = PyUnicode_FromString(name);
    *result = SLOTSHIM_NULL;
    if (key) {
        status = slotshim_PySys_GetOptionalAttr(key, result);
        Py_DECREF(key);
    }
    return status;
}

static inline PyObject *
slotshim_PySys_GetAttr(PyObject *name)
{
    PyObject *value;
    if (slotshim_PySys_GetOptionalAttr(name, &value) == 0) {
        PyErr_Format(PyExc_RuntimeError, "lost sys.%U", name);
    }
    return value;
}

static inline PyObject *
slotshim_PySys_GetAttrString(const char *name)
{
    PyObject *value;
    if (slotshim_PySys_GetOptionalAttrString(name, &value) == 0) {
        PyErr_Format(PyExc_RuntimeError, "lost sys.%s", name);
    }
    return value;
}

static inline int
slotshim_PyDict_GetItemStringRef(PyObject *dict, const char *key, PyObject **result)
{
    return slotshim_find_string(slotshim_PyDict_GetItemRef, dict, key, result);
}

static inline int
slotshim_PyMapping_GetOptionalItem(PyObject *obj, PyObject *key, PyObject **result)
{
    if (PyDict_CheckExact(obj)) {
        return slotshim_PyDict_GetItemRef(obj, key, result);
    }
    *result = PyObject_GetItem(obj, key);
    if (*result) {
        return 1;
    }
    if (!PyErr_ExceptionMatches(PyExc_KeyError)) {
        return -1;
    }
    PyErr_Clear();
    return 0;
}

static inline int
slotshim_PyMapping_GetOptionalItemString(PyObject *obj, const char *key, PyObject **result)
{
    return slotshim_find_string(slotshim_PyMapping_GetOptionalItem, obj, key, result);
}

static inline int
slotshim_PyMapping_HasKeyWithError(PyObject *obj, PyObject *key)
{
    PyObject *value;
    return slotshim_status_alone(slotshim_PyMapping_GetOptionalItem(obj, key, &value), &value);
}

static inline int
slotshim_PyMapping_HasKeyStringWithError(PyObject *obj, const char *key)
{
    PyObject *value;
    const int status = slotshim_PyMapping_GetOptionalItemString(obj, key, &value);
    return slotshim_status_alone(status, &value);
}

static inline int
slotshim_PyAIter_Check(PyObject *obj)
{
    return slotshim_PyType_GetSlot(Py_TYPE(obj), Py_am_anext) != SLOTSHIM_NULL;
}

static inline PyObject *
slotshim_PyObject_GetAIter(PyObject *obj)
{
    PyObject *iterator;
    unaryfunc get_iterator;
    void *slot = slotshim_PyType_GetSlot(Py_TYPE(obj), Py_am_aiter);
    if (!slot) {
        return PyErr_Format(PyExc_TypeError, "an object of %R is not an async iterable",
                            Py_TYPE(obj));
    }
    /* ISO C has no cast from a data pointer to a function pointer. */
    memcpy(&get_iterator, &slot, sizeof get_iterator);
    iterator = get_iterator(obj);
    if (iterator && !slotshim_PyAIter_Check(iterator)) {
        PyErr_Format(PyExc_TypeError, "__aiter__ returned an object of %R, not an async iterator",
                     Py_TYPE(iterator));
        Py_DECREF(iterator);
        return SLOTSHIM_NULL;
    }
    return iterator;
}

static inline int
slotshim_PyIter_NextItem(PyObject *iterator, PyObject **item)
{
    /* A Python class has this slot even without __next__, and there the slot raises. */
    if (!PyIter_Check(iterator) && !slotshim_PyType_GetSlot(Py_TYPE(iterator), Py_tp_iternext)) {
        PyObject *name = slotshim_PyType_GetFullyQualifiedName(Py_TYPE(iterator));
        if (name) {
            PyErr_Format(PyExc_TypeError, "expected an iterator, got '%U'", name);
            Py_DECREF(name);
        }
        *item = SLOTSHIM_NULL;
        return -1;
    }
    *item = PyIter_Next(iterator);
    if (*item) {
        return 1;
    }
    return PyErr_Occurred() ? -1 : 0;
}

SLOTSHIM_END_C
#endif

#endif

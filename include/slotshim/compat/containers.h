/* Items of dicts, lists and mappings. */
#ifndef SLOTSHIM_COMPAT_CONTAINERS_H
#define SLOTSHIM_COMPAT_CONTAINERS_H

#include "base.h"
#include "lookup.h"

SLOTSHIM_BEGIN_C

#ifndef PySet_CheckExact
#  define PySet_CheckExact(obj) (Py_TYPE(obj) == &PySet_Type)
#endif

#if SLOTSHIM_NEEDED(13, 13)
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

#  undef PyDict_GetItemStringRef
#  define PyDict_GetItemStringRef slotshim_PyDict_GetItemStringRef
#  undef PyMapping_GetOptionalItem
#  define PyMapping_GetOptionalItem slotshim_PyMapping_GetOptionalItem
#  undef PyMapping_GetOptionalItemString
#  define PyMapping_GetOptionalItemString slotshim_PyMapping_GetOptionalItemString
#  undef PyMapping_HasKeyWithError
#  define PyMapping_HasKeyWithError slotshim_PyMapping_HasKeyWithError
#  undef PyMapping_HasKeyStringWithError
#  define PyMapping_HasKeyStringWithError slotshim_PyMapping_HasKeyStringWithError
#  undef PyDict_GetItemRef
#  define PyDict_GetItemRef slotshim_PyDict_GetItemRef
#  undef PyList_GetItemRef
#  define PyList_GetItemRef slotshim_PyList_GetItemRef
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  undef PyDict_SetDefaultRef
#  define PyDict_SetDefaultRef slotshim_PyDict_SetDefaultRef
#endif

SLOTSHIM_END_C

#endif

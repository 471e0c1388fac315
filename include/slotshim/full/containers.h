/* Changing lists and dicts, and making a tuple. */
#ifndef SLOTSHIM_FULL_CONTAINERS_H
#define SLOTSHIM_FULL_CONTAINERS_H

#include "types.h"
#ifdef Py_LIMITED_API
#  include "items.h"
#endif

#if SLOTSHIM_NEEDED(15, 99)
SLOTSHIM_BEGIN_C

static inline int
slotshim_PyList_Clear(PyObject *list)
{
    return PyList_SetSlice(list, 0, PY_SSIZE_T_MAX, SLOTSHIM_NULL);
}

/* `list`'s own `+=` is `list.extend`. Unlike a slice, it keeps the items that came before an
 * error. */
static inline int
slotshim_PyList_Extend(PyObject *list, PyObject *iterable)
{
    void *slot = PyType_GetSlot(&PyList_Type, Py_sq_inplace_concat);
    binaryfunc extend;
    PyObject *same;
    if (PyList_Size(list) < 0 || !slot) {
        return -1;
    }
    memcpy(&extend, &slot, sizeof extend);
    same = extend(list, iterable);
    Py_XDECREF(same);
    return same ? 0 : -1;
}

static inline PyObject *
slotshim_PyTuple_FromArray(PyObject *const *items, Py_ssize_t size)
{
    Py_ssize_t index;
    PyObject *tuple = PyTuple_New(size);
    for (index = 0; tuple && index < size; index++) {
        PyTuple_SET_ITEM(tuple, index, Py_NewRef(items[index]));
    }
    return tuple;
}

static inline int
slotshim_PyDict_ContainsString(PyObject *dict, const char *key)
{
    PyObject *text = PyUnicode_FromString(key);
    const int status = text ? PyDict_Contains(dict, text) : -1;
    Py_XDECREF(text);
    return status;
}

static inline int
slotshim_PyDict_PopString(PyObject *dict, const char *key, PyObject **result)
{
    PyObject *text = PyUnicode_FromString(key);
    const int status = text ? slotshim_PyDict_Pop(dict, text, result) : -1;
    if (!text && result) {
        *result = SLOTSHIM_NULL;
    }
    Py_XDECREF(text);
    return status;
}

#if SLOTSHIM_NEEDED(15, 99)
/* There is no frozendict before 3.15. */
#  ifdef Py_LIMITED_API
static inline int
slotshim_is_any_dict(PyObject *obj)
{
    return PyDict_Check(obj) || slotshim_is_frozen_dict(obj);
}
#    define PyAnyDict_Check(obj) slotshim_is_any_dict(_PyObject_CAST(obj))
#  elif !defined(PyAnyDict_Check)
#    define PyAnyDict_Check(obj) PyDict_Check(obj)
#  endif
#endif

SLOTSHIM_END_C
#endif

#endif

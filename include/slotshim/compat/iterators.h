/* Iterators, plain and asynchronous. */
#ifndef SLOTSHIM_COMPAT_ITERATORS_H
#define SLOTSHIM_COMPAT_ITERATORS_H

#include "base.h"

#include <string.h>

SLOTSHIM_BEGIN_C

#if SLOTSHIM_NEEDED(10, 10)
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

#  undef PyAIter_Check
#  define PyAIter_Check slotshim_PyAIter_Check
#  undef PyObject_GetAIter
#  define PyObject_GetAIter slotshim_PyObject_GetAIter
#endif

#if SLOTSHIM_NEEDED(14, 14)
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

#  undef PyIter_NextItem
#  define PyIter_NextItem slotshim_PyIter_NextItem
#endif

SLOTSHIM_END_C

#endif

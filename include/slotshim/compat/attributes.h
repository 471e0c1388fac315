/* Attributes that may be absent, of any object and of the sys module. */
#ifndef SLOTSHIM_COMPAT_ATTRIBUTES_H
#define SLOTSHIM_COMPAT_ATTRIBUTES_H

#include "base.h"
#include "lookup.h"

SLOTSHIM_BEGIN_C

#if SLOTSHIM_NEEDED(13, 13)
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

#  undef PyObject_GetOptionalAttrString
#  define PyObject_GetOptionalAttrString slotshim_PyObject_GetOptionalAttrString
#  undef PyObject_HasAttrWithError
#  define PyObject_HasAttrWithError slotshim_PyObject_HasAttrWithError
#  undef PyObject_HasAttrStringWithError
#  define PyObject_HasAttrStringWithError slotshim_PyObject_HasAttrStringWithError
#  undef PyObject_GetOptionalAttr
#  define PyObject_GetOptionalAttr slotshim_PyObject_GetOptionalAttr
#endif

#if SLOTSHIM_NEEDED(15, 15)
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

#  undef PySys_GetOptionalAttrString
#  define PySys_GetOptionalAttrString slotshim_PySys_GetOptionalAttrString
#  undef PySys_GetAttr
#  define PySys_GetAttr slotshim_PySys_GetAttr
#  undef PySys_GetAttrString
#  define PySys_GetAttrString slotshim_PySys_GetAttrString
#  undef PySys_GetOptionalAttr
#  define PySys_GetOptionalAttr slotshim_PySys_GetOptionalAttr
#endif

SLOTSHIM_END_C

#endif

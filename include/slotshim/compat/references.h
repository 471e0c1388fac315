/* New references, identity and the constant objects. */
#ifndef SLOTSHIM_COMPAT_REFERENCES_H
#define SLOTSHIM_COMPAT_REFERENCES_H

#include "types.h"

#ifndef Py_CONSTANT_NONE
#  define Py_CONSTANT_NONE 0
#  define Py_CONSTANT_FALSE 1
#  define Py_CONSTANT_TRUE 2
#  define Py_CONSTANT_ELLIPSIS 3
#  define Py_CONSTANT_NOT_IMPLEMENTED 4
#  define Py_CONSTANT_ZERO 5
#  define Py_CONSTANT_ONE 6
#  define Py_CONSTANT_EMPTY_STR 7
#  define Py_CONSTANT_EMPTY_BYTES 8
#  define Py_CONSTANT_EMPTY_TUPLE 9
#endif

#if SLOTSHIM_NEEDED(15, 15)
SLOTSHIM_BEGIN_C

static inline PyObject *
slotshim_Py_NewRef(PyObject *obj)
{
    Py_INCREF(obj);
    return obj;
}

static inline PyObject *
slotshim_Py_XNewRef(PyObject *obj)
{
    Py_XINCREF(obj);
    return obj;
}

static inline int
slotshim_Py_Is(PyObject *x, PyObject *y)
{
    return x == y;
}

static inline int
slotshim_Py_IsNone(PyObject *x)
{
    return x == Py_None;
}

static inline int
slotshim_Py_IsTrue(PyObject *x)
{
    return x == Py_True;
}

static inline int
slotshim_Py_IsFalse(PyObject *x)
{
    return x == Py_False;
}

static inline PyObject *
slotshim_Py_GetConstant(unsigned int constant_id)
{
    switch (constant_id) {
    case Py_CONSTANT_NONE:
        return slotshim_Py_NewRef(Py_None);
    case Py_CONSTANT_FALSE:
        return slotshim_Py_NewRef(Py_False);
    case Py_CONSTANT_TRUE:
        return slotshim_Py_NewRef(Py_True);
    case Py_CONSTANT_ELLIPSIS:
        return slotshim_Py_NewRef(Py_Ellipsis);
    case Py_CONSTANT_NOT_IMPLEMENTED:
        return slotshim_Py_NewRef(Py_NotImplemented);
    case Py_CONSTANT_ZERO:
        return PyLong_FromLong(0);
    case Py_CONSTANT_ONE:
        return PyLong_FromLong(1);
    case Py_CONSTANT_EMPTY_STR:
        return PyUnicode_FromStringAndSize("", 0);
    case Py_CONSTANT_EMPTY_BYTES:
        return PyBytes_FromStringAndSize("", 0);
    case Py_CONSTANT_EMPTY_TUPLE:
        return PyTuple_New(0);
    default:
        PyErr_Format(PyExc_SystemError, "there is no constant with the ID %u", constant_id);
        return SLOTSHIM_NULL;
    }
}

/* Every version creates each constant once, and keeps its own reference until it shuts down. */
static inline PyObject *
slotshim_Py_GetConstantBorrowed(unsigned int constant_id)
{
    PyObject *constant = slotshim_Py_GetConstant(constant_id);
    Py_DecRef(constant);
    return constant;
}

static inline int
slotshim_Py_IS_TYPE(PyObject *obj, PyTypeObject *cls)
{
    return Py_TYPE(obj) == cls;
}

/* A call accepts a pointer to any object struct. Without parentheses, the name is the function. */
#  define slotshim_Py_NewRef(obj) slotshim_Py_NewRef(_PyObject_CAST(obj))
#  define slotshim_Py_XNewRef(obj) slotshim_Py_XNewRef(_PyObject_CAST(obj))
#  define slotshim_Py_Is(x, y) ((x) == (y))
#  define slotshim_Py_IsNone(x) ((x) == Py_None)
#  define slotshim_Py_IsTrue(x) ((x) == Py_True)
#  define slotshim_Py_IsFalse(x) ((x) == Py_False)
#  define slotshim_Py_IS_TYPE(obj, cls) slotshim_Py_IS_TYPE(_PyObject_CAST(obj), cls)

SLOTSHIM_END_C
#endif

#endif

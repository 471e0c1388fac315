/* The accessors of PEP 620, for extensions that treat CPython's structs as opaque. */
#ifndef SLOTSHIM_PEP620_H
#define SLOTSHIM_PEP620_H

#include "base.h"

/* 3.9 added the three setters. pythoncapi_compat.h skips any that is already a macro. NumPy and
 * others redefine them, which C allows only with identical spelling, parameter names included. The
 * limited API's Py_SET_REFCNT is in stable_abi.h. */
#if SLOTSHIM_ACTIVE && PY_VERSION_HEX < 0x03090000
#  ifndef Py_SET_TYPE
#    define Py_SET_TYPE(obj, type) ((Py_TYPE(obj) = (type)), (void)0)
#  endif
#  ifndef Py_SET_SIZE
#    define Py_SET_SIZE(obj, size) ((Py_SIZE(obj) = (size)), (void)0)
#  endif
#  ifndef Py_SET_REFCNT
#    define Py_SET_REFCNT(obj, refcnt) ((Py_REFCNT(obj) = (refcnt)), (void)0)
#  endif
#endif

#if SLOTSHIM_ACTIVE
static inline PyObject *
slotshim_PyObject_CallNoArgs(PyObject *callable)
{
    return PyObject_CallObject(callable, SLOTSHIM_NULL);
}

static inline PyObject *
slotshim_PyObject_CallOneArg(PyObject *callable, PyObject *arg)
{
    return PyObject_CallFunctionObjArgs(callable, arg, SLOTSHIM_CAST(PyObject *, SLOTSHIM_NULL));
}
#endif

#if SLOTSHIM_ACTIVE
#  if !SLOTSHIM_NEEDED(9, 15) && PY_VERSION_HEX < 0x030B0000 && !defined(Py_FRAMEOBJECT_H)
/* Python.h declares it from 3.11. frameobject.h would bring unprefixed names along. */
SLOTSHIM_BEGIN_C
PyAPI_FUNC(PyFrameObject *) PyFrame_GetBack(PyFrameObject *frame);
SLOTSHIM_END_C
#  endif
#  include "generated/pep620_names.h"
#endif

#endif

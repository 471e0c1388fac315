/* The accessors of PEP 620, for extensions that treat CPython's structs as opaque. */
#ifndef SLOTSHIM_PEP620_H
#define SLOTSHIM_PEP620_H

#include "base.h"

/* 3.9 added the three setters. pythoncapi_compat.h leaves out whichever is already a macro. NumPy
 * and others repeat them, which is allowed only in this very spelling, down to the parameters.
 * The limited API's Py_SET_REFCNT is in stable_abi.h. */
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

/* Recent copies of pythoncapi_compat.h leave out a call that is already a macro, and old ones do
 * not. Only gcc and clang can be ready for both. */
#ifdef __GNUC__
#  define SLOTSHIM_SHARED_CALL(name) SLOTSHIM_SHARED_NAME(name)
#else
#  define SLOTSHIM_SHARED_CALL(name) slotshim_##name
#endif

#if SLOTSHIM_NEEDED(9, 10) && !defined(PyObject_CallNoArgs)
static inline PyObject *
slotshim_call_no_args(PyObject *callable)
{
    return PyObject_CallObject(callable, SLOTSHIM_NULL);
}
#  define slotshim_PyObject_CallNoArgs slotshim_call_no_args
#  define PyObject_CallNoArgs SLOTSHIM_SHARED_CALL(PyObject_CallNoArgs)
#endif

#if SLOTSHIM_NEEDED(9, 15) && !defined(PyObject_CallOneArg)
static inline PyObject *
slotshim_call_one_arg(PyObject *callable, PyObject *arg)
{
    return PyObject_CallFunctionObjArgs(callable, arg, SLOTSHIM_CAST(PyObject *, SLOTSHIM_NULL));
}
#  define slotshim_PyObject_CallOneArg slotshim_call_one_arg
#  define PyObject_CallOneArg SLOTSHIM_SHARED_CALL(PyObject_CallOneArg)
#endif

#if SLOTSHIM_NEEDED(9, 10)
#  define PyFrame_GetCode SLOTSHIM_SHARED_FULL_NAME(PyFrame_GetCode)
#  define PyThreadState_GetFrame SLOTSHIM_SHARED_FULL_NAME(PyThreadState_GetFrame)
#  define PyThreadState_GetID SLOTSHIM_SHARED_FULL_NAME(PyThreadState_GetID)
#  define PyThreadState_GetInterpreter SLOTSHIM_SHARED_FULL_NAME(PyThreadState_GetInterpreter)
#endif

#if SLOTSHIM_NEEDED(9, 15)
#  define PyFrame_GetBack SLOTSHIM_SHARED_FULL_NAME(PyFrame_GetBack)
#elif SLOTSHIM_ACTIVE && PY_VERSION_HEX < 0x030B0000 && !defined(Py_FRAMEOBJECT_H)
/* Python.h declares it from 3.11. frameobject.h would bring unprefixed names along. */
SLOTSHIM_BEGIN_C
PyAPI_FUNC(PyFrameObject *) PyFrame_GetBack(PyFrameObject *frame);
SLOTSHIM_END_C
#endif

#endif

/* The accessors of PEP 620, for extensions that treat CPython's structs as opaque. */
#ifndef SLOTSHIM_PEP620_H
#define SLOTSHIM_PEP620_H

#include "base.h"

/* 3.9 added the three setters. pythoncapi_compat.h leaves out whichever is already a macro. */
#if PY_VERSION_HEX < 0x03090000
#  ifndef Py_SET_TYPE
#    define Py_SET_TYPE(obj, type) ((void)(((PyObject *)(obj))->ob_type = (type)))
#  endif
#  ifndef Py_SET_SIZE
#    define Py_SET_SIZE(obj, size) ((void)(((PyVarObject *)(obj))->ob_size = (size)))
#  endif
#  ifndef Py_SET_REFCNT
static inline void
slotshim_set_refcnt(PyObject *obj, Py_ssize_t count)
{
#    ifdef Py_LIMITED_API
    /* This build may run on 3.12 or later, where an immortal object keeps its count. */
    if (sizeof(Py_ssize_t) > 4 ? (int32_t)obj->ob_refcnt < 0 : obj->ob_refcnt >= 0x3FFFFFFF) {
        return;
    }
#    endif
    obj->ob_refcnt = count;
}
#    define Py_SET_REFCNT(obj, count) slotshim_set_refcnt((PyObject *)(obj), count)
#  endif
#endif

#if SLOTSHIM_NEEDED(9, 10) && !defined(PyObject_CallNoArgs)
static inline PyObject *
slotshim_call_no_args(PyObject *callable)
{
    return PyObject_CallObject(callable, NULL);
}
#  define PyObject_CallNoArgs slotshim_call_no_args
#endif

#if SLOTSHIM_NEEDED(9, 15) && !defined(PyObject_CallOneArg)
static inline PyObject *
slotshim_call_one_arg(PyObject *callable, PyObject *arg)
{
    return PyObject_CallFunctionObjArgs(callable, arg, (PyObject *)NULL);
}
#  define PyObject_CallOneArg slotshim_call_one_arg
#endif

#if SLOTSHIM_NEEDED(9, 10)
#  define PyFrame_GetCode SLOTSHIM_SHARED_FULL_NAME(PyFrame_GetCode)
#  define PyThreadState_GetFrame SLOTSHIM_SHARED_FULL_NAME(PyThreadState_GetFrame)
#  define PyThreadState_GetID SLOTSHIM_SHARED_FULL_NAME(PyThreadState_GetID)
#  define PyThreadState_GetInterpreter SLOTSHIM_SHARED_FULL_NAME(PyThreadState_GetInterpreter)
#endif

#if SLOTSHIM_NEEDED(9, 15)
#  define PyFrame_GetBack SLOTSHIM_SHARED_FULL_NAME(PyFrame_GetBack)
#elif PY_VERSION_HEX < 0x030B0000
/* Python.h declares it from 3.11. frameobject.h would bring unprefixed names along. */
#  ifdef __cplusplus
extern "C"
#  endif
PyAPI_FUNC(PyFrameObject *) PyFrame_GetBack(PyFrameObject *frame);
#endif

#endif

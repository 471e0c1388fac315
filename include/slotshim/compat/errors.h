/* The raised and the handled exception, the arguments of one, and newer exception classes. */
#ifndef SLOTSHIM_COMPAT_ERRORS_H
#define SLOTSHIM_COMPAT_ERRORS_H

#include "base.h"

SLOTSHIM_BEGIN_C

/* A new reference, or NULL if there is no traceback or the object is no exception. */
static inline PyObject *
slotshim_traceback_of(PyObject *exc)
{
    return PyExceptionInstance_Check(exc) ? PyException_GetTraceback(exc) : SLOTSHIM_NULL;
}

#if SLOTSHIM_NEEDED(11, 11)
static inline PyObject *
slotshim_PyErr_GetHandledException(void)
{
    PyObject *type, *exc, *traceback;
    PyErr_GetExcInfo(&type, &exc, &traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    if (exc == Py_None) {
        Py_DECREF(exc);
        return SLOTSHIM_NULL;
    }
    return exc;
}

static inline void
slotshim_PyErr_SetHandledException(PyObject *exc)
{
    if (!exc || exc == Py_None) {
        PyErr_SetExcInfo(SLOTSHIM_NULL, SLOTSHIM_NULL, SLOTSHIM_NULL);
        return;
    }
    Py_INCREF(exc);
    PyErr_SetExcInfo(PyObject_Type(exc), exc, slotshim_traceback_of(exc));
}

#  undef PyErr_GetHandledException
#  define PyErr_GetHandledException slotshim_PyErr_GetHandledException
#  undef PyErr_SetHandledException
#  define PyErr_SetHandledException slotshim_PyErr_SetHandledException
#endif

#if SLOTSHIM_NEEDED(12, 12)
static inline PyObject *
slotshim_PyErr_GetRaisedException(void)
{
    PyObject *type, *exc, *traceback;
    PyErr_Fetch(&type, &exc, &traceback);
    PyErr_NormalizeException(&type, &exc, &traceback);
    if (traceback && exc && PyExceptionInstance_Check(exc)) {
        /* This fails only for what is not a traceback, and no such thing is ever stored. */
        (void)PyException_SetTraceback(exc, traceback);
    }
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return exc;
}

static inline void
slotshim_PyErr_SetRaisedException(PyObject *exc)
{
    if (exc) {
        PyErr_Restore(PyObject_Type(exc), exc, slotshim_traceback_of(exc));
    }
    else {
        PyErr_Clear();
    }
}

static inline void
slotshim_PyErr_DisplayException(PyObject *exc)
{
    PyObject *type = PyObject_Type(exc);
    PyObject *traceback = slotshim_traceback_of(exc);
    PyErr_Display(type, exc, traceback);
    Py_XDECREF(traceback);
    Py_DECREF(type);
}

#  undef PyErr_GetRaisedException
#  define PyErr_GetRaisedException slotshim_PyErr_GetRaisedException
#  undef PyErr_SetRaisedException
#  define PyErr_SetRaisedException slotshim_PyErr_SetRaisedException
#  undef PyErr_DisplayException
#  define PyErr_DisplayException slotshim_PyErr_DisplayException
#  undef PyException_GetArgs
#  define PyException_GetArgs slotshim_PyException_GetArgs
#  undef PyException_SetArgs
#  define PyException_SetArgs slotshim_PyException_SetArgs
#endif

#if SLOTSHIM_NEEDED(10, 10)
#  undef PyErr_SetInterruptEx
#  define PyErr_SetInterruptEx slotshim_PyErr_SetInterruptEx
#endif

/* Each of these is NULL on an interpreter that lacks the class. */
#if SLOTSHIM_NEEDED(10, 10)
#  undef PyExc_EncodingWarning
#  define PyExc_EncodingWarning (slotshim_PyExc_EncodingWarning())
#endif
#if SLOTSHIM_NEEDED(11, 11)
#  undef PyExc_BaseExceptionGroup
#  define PyExc_BaseExceptionGroup (slotshim_PyExc_BaseExceptionGroup())
#endif

SLOTSHIM_END_C

#endif

/* The raised and the handled exception. */
#ifndef SLOTSHIM_COMPAT_ERRORS_H
#define SLOTSHIM_COMPAT_ERRORS_H

#include "types.h"

#if SLOTSHIM_NEEDED(15, 15)
SLOTSHIM_BEGIN_C

/* Returns a new reference, or NULL if there is no traceback or the object is not an exception. */
static inline PyObject *
slotshim_traceback_of(PyObject *exc)
{
    return PyExceptionInstance_Check(exc) ? PyException_GetTraceback(exc) : SLOTSHIM_NULL;
}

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

static inline PyObject *
slotshim_PyErr_GetRaisedException(void)
{
    PyObject *type, *exc, *traceback;
    PyErr_Fetch(&type, &exc, &traceback);
    PyErr_NormalizeException(&type, &exc, &traceback);
    if (traceback && exc && PyExceptionInstance_Check(exc)) {
        /* This fails only if the value is not a traceback, which cannot happen here. */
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

SLOTSHIM_END_C
#endif

#endif

/* Writing an object to a C stream. It is inline because a FILE belongs to the caller's C library. */
#ifndef SLOTSHIM_FULL_PRINTING_H
#define SLOTSHIM_FULL_PRINTING_H

#include "types.h"

SLOTSHIM_BEGIN_C

static inline int
slotshim_PyObject_Print(PyObject *obj, FILE *file, int flags)
{
    if (PyErr_CheckSignals() < 0) {
        return -1;
    }
    clearerr(file);
    if (!obj) {
        fputs("<nil>", file);
    }
    else {
        PyObject *text = flags & Py_PRINT_RAW ? PyObject_Str(obj) : PyObject_Repr(obj);
        PyObject *bytes = text ? PyUnicode_AsUTF8String(text) : SLOTSHIM_NULL;
        Py_XDECREF(text);
        if (!bytes) {
            return -1;
        }
        fwrite(PyBytes_AsString(bytes), 1, SLOTSHIM_CAST(size_t, PyBytes_Size(bytes)), file);
        Py_DECREF(bytes);
    }
    if (ferror(file)) {
        PyErr_SetFromErrno(PyExc_OSError);
        clearerr(file);
        return -1;
    }
    return 0;
}

SLOTSHIM_END_C

#endif

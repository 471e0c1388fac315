/* The two functions of the writers that take a format. The library has the others. */
#ifndef SLOTSHIM_FULL_WRITERS_H
#define SLOTSHIM_FULL_WRITERS_H

#include "types.h"

#include <stdarg.h>

SLOTSHIM_BEGIN_C

#if SLOTSHIM_NEEDED(14, 99)
static inline int
slotshim_PyUnicodeWriter_Format(PyUnicodeWriter *writer, const char *format, ...)
{
    int status;
    va_list values;
    PyObject *text;
    va_start(values, format);
    text = PyUnicode_FromFormatV(format, values);
    va_end(values);
    status = text ? slotshim_PyUnicodeWriter_WriteSubstring(writer, text, 0,
                                                            PyUnicode_GetLength(text)) : -1;
    Py_XDECREF(text);
    return status;
}
#endif

#if SLOTSHIM_NEEDED(15, 99)
static inline int
slotshim_PyBytesWriter_Format(PyBytesWriter *writer, const char *format, ...)
{
    int status;
    va_list values;
    PyObject *bytes;
    va_start(values, format);
    bytes = PyBytes_FromFormatV(format, values);
    va_end(values);
    status = bytes ? slotshim_PyBytesWriter_WriteBytes(writer, PyBytes_AsString(bytes),
                                                       PyBytes_Size(bytes)) : -1;
    Py_XDECREF(bytes);
    return status;
}
#endif

SLOTSHIM_END_C

#endif

/* The writer functions that take a format, and the older, private _PyUnicodeWriter. */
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

#ifdef Py_LIMITED_API
/* The first write creates `writer`. The other two fields are hints. */
typedef struct {
    PyUnicodeWriter *slotshim_writer;
    Py_ssize_t min_length;
    unsigned char overallocate;
} _PyUnicodeWriter;

static inline void
slotshim__PyUnicodeWriter_Init(_PyUnicodeWriter *writer)
{
    memset(writer, 0, sizeof *writer);
}

static inline void
slotshim__PyUnicodeWriter_Dealloc(_PyUnicodeWriter *writer)
{
    slotshim_PyUnicodeWriter_Discard(writer->slotshim_writer);
    writer->slotshim_writer = SLOTSHIM_NULL;
}

static inline PyObject *
slotshim__PyUnicodeWriter_Finish(_PyUnicodeWriter *writer)
{
    PyUnicodeWriter *inner = writer->slotshim_writer;
    writer->slotshim_writer = SLOTSHIM_NULL;
    return inner ? slotshim_PyUnicodeWriter_Finish(inner) : PyUnicode_FromString("");
}

static inline PyUnicodeWriter *
slotshim_started_writer(_PyUnicodeWriter *writer)
{
    if (!writer->slotshim_writer) {
        writer->slotshim_writer = slotshim_PyUnicodeWriter_Create(writer->min_length);
    }
    return writer->slotshim_writer;
}

static inline int
slotshim__PyUnicodeWriter_WriteChar(_PyUnicodeWriter *writer, Py_UCS4 character)
{
    PyUnicodeWriter *inner = slotshim_started_writer(writer);
    return inner ? slotshim_PyUnicodeWriter_WriteChar(inner, character) : -1;
}

static inline int
slotshim__PyUnicodeWriter_WriteStr(_PyUnicodeWriter *writer, PyObject *text)
{
    PyUnicodeWriter *inner = slotshim_started_writer(writer);
    return inner ? slotshim_PyUnicodeWriter_WriteSubstring(inner, text, 0, PyUnicode_GetLength(text))
                 : -1;
}

static inline int
slotshim__PyUnicodeWriter_WriteASCIIString(_PyUnicodeWriter *writer, const char *text,
                                           Py_ssize_t size)
{
    PyUnicodeWriter *inner = slotshim_started_writer(writer);
    return inner ? slotshim_PyUnicodeWriter_WriteASCII(inner, text, size) : -1;
}
#endif

SLOTSHIM_END_C

#endif

/* Formatting a message. Each loop takes the format, as bytes, and gives the message's length. */
#include "bench.h"

static inline Py_ssize_t
length_of(PyObject *text)
{
    const Py_ssize_t length = text ? PyUnicode_GetLength(text) : -1;
    Py_XDECREF(text);
    return length;
}

LOOP(baseline, length_of(PyUnicode_FromFormat(PyBytes_AsString(first), "str", 7)))

/* From here on the name is slotshim's. */
#include "slotshim_compat.h"

LOOP(ours, length_of(PyUnicode_FromFormat(PyBytes_AsString(first), "str", 7)))

static PyMethodDef functions[] = {FUNCTION(baseline), FUNCTION(ours), {0}};

MODULE(formats, functions)

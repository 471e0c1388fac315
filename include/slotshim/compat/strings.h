/* Comparing a str, and formatting a double. */
#ifndef SLOTSHIM_COMPAT_STRINGS_H
#define SLOTSHIM_COMPAT_STRINGS_H

#include "types.h"

#include <string.h>

#ifndef Py_DTSF_NO_NEG_0
#  define Py_DTSF_NO_NEG_0 0x08
#endif

#if SLOTSHIM_NEEDED(15, 15)
SLOTSHIM_BEGIN_C

static inline int
slotshim_PyUnicode_EqualToUTF8(PyObject *unicode, const char *string)
{
    const size_t size = strlen(string);
    return slotshim_PyUnicode_EqualToUTF8AndSize(unicode, string, SLOTSHIM_CAST(Py_ssize_t, size));
}

static inline int
slotshim_PyUnicode_Equal(PyObject *a, PyObject *b)
{
    if (!PyUnicode_Check(a) || !PyUnicode_Check(b)) {
        PyErr_Format(PyExc_TypeError, "both arguments must be str, not objects of %R and %R",
                     Py_TYPE(a), Py_TYPE(b));
        return -1;
    }
    if (PyUnicode_GetLength(a) < 0 || PyUnicode_GetLength(b) < 0) {
        return -1;
    }
    /* This can fail only for a legacy (not ready) str, and getting its length has made it ready. */
    return PyUnicode_Compare(a, b) == 0;
}

static inline char *
slotshim_PyOS_double_to_string(double value, char format, int precision, int flags, int *type)
{
    char *text = PyOS_double_to_string(value, format, precision, flags, type);
    char after_zeros;
    if (!text || !(flags & Py_DTSF_NO_NEG_0) || text[0] != '-') {
        return text;
    }
    after_zeros = text[1 + strspn(text + 1, "0.")];
    if (after_zeros == '\0' || after_zeros == 'e' || after_zeros == 'E') {
        if (flags & Py_DTSF_SIGN) {
            text[0] = '+';
        }
        else {
            memmove(text, text + 1, strlen(text));
        }
    }
    return text;
}

SLOTSHIM_END_C
#endif

#endif

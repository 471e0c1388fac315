/* Conversions between int and the integer types of C. */
#ifndef SLOTSHIM_COMPAT_INTEGERS_H
#define SLOTSHIM_COMPAT_INTEGERS_H

#include "types.h"

#ifndef Py_ASNATIVEBYTES_DEFAULTS
#  define Py_ASNATIVEBYTES_DEFAULTS -1
#  define Py_ASNATIVEBYTES_BIG_ENDIAN 0
#  define Py_ASNATIVEBYTES_LITTLE_ENDIAN 1
#  define Py_ASNATIVEBYTES_NATIVE_ENDIAN 3
#  define Py_ASNATIVEBYTES_UNSIGNED_BUFFER 4
#  define Py_ASNATIVEBYTES_REJECT_NEGATIVE 8
#  define Py_ASNATIVEBYTES_ALLOW_INDEX 16
#endif

#if SLOTSHIM_NEEDED(15, 15)
SLOTSHIM_BEGIN_C

/* Reads an int, or an object with __index__, that must lie in a range. Returns 0 or -1.
 * Before 3.10, PyLong_AsLongLong alone would accept a float too. */
static inline int
slotshim_read_signed(PyObject *obj, long long least, long long most, long long *value)
{
    int overflow;
    PyObject *integer = PyNumber_Index(obj);
    if (!integer) {
        return -1;
    }
    *value = PyLong_AsLongLongAndOverflow(integer, &overflow);
    Py_DECREF(integer);
    if (overflow || *value < least || *value > most) {
        PyErr_Format(PyExc_OverflowError, "the int is not between %lld and %lld", least, most);
        return -1;
    }
    return 0;
}

/* The same for an unsigned range, where a negative number is a ValueError. */
static inline int
slotshim_read_unsigned(PyObject *obj, unsigned long long most, unsigned long long *value)
{
    int overflow;
    long long narrow;
    PyObject *integer = PyNumber_Index(obj);
    if (!integer) {
        return -1;
    }
    narrow = PyLong_AsLongLongAndOverflow(integer, &overflow);
    *value = overflow > 0 ? PyLong_AsUnsignedLongLong(integer)
                          : SLOTSHIM_CAST(unsigned long long, narrow);
    Py_DECREF(integer);
    if (overflow <= 0 && narrow < 0) {
        PyErr_SetString(PyExc_ValueError, "cannot convert a negative int to an unsigned type");
        return -1;
    }
    if (*value > most) {
        PyErr_Format(PyExc_OverflowError, "the int is greater than %llu", most);
        return -1;
    }
    return *value == ULLONG_MAX && PyErr_Occurred() ? -1 : 0;
}

static inline int
slotshim_PyLong_AsInt(PyObject *obj)
{
    long long value;
    return slotshim_read_signed(obj, INT_MIN, INT_MAX, &value) < 0 ? -1 : SLOTSHIM_CAST(int, value);
}

static inline int
slotshim_PyLong_AsInt32(PyObject *obj, int32_t *value)
{
    long long wide;
    if (slotshim_read_signed(obj, INT32_MIN, INT32_MAX, &wide) < 0) {
        return -1;
    }
    *value = SLOTSHIM_CAST(int32_t, wide);
    return 0;
}

static inline int
slotshim_PyLong_AsInt64(PyObject *obj, int64_t *value)
{
    long long wide;
    if (slotshim_read_signed(obj, INT64_MIN, INT64_MAX, &wide) < 0) {
        return -1;
    }
    *value = wide;
    return 0;
}

static inline int
slotshim_PyLong_AsUInt32(PyObject *obj, uint32_t *value)
{
    unsigned long long wide;
    if (slotshim_read_unsigned(obj, UINT32_MAX, &wide) < 0) {
        return -1;
    }
    *value = SLOTSHIM_CAST(uint32_t, wide);
    return 0;
}

static inline int
slotshim_PyLong_AsUInt64(PyObject *obj, uint64_t *value)
{
    unsigned long long wide;
    if (slotshim_read_unsigned(obj, UINT64_MAX, &wide) < 0) {
        return -1;
    }
    *value = wide;
    return 0;
}

static inline PyObject *
slotshim_PyLong_FromInt32(int32_t value)
{
    return PyLong_FromLong(value);
}

static inline PyObject *
slotshim_PyLong_FromInt64(int64_t value)
{
    return PyLong_FromLongLong(value);
}

static inline PyObject *
slotshim_PyLong_FromUInt32(uint32_t value)
{
    return PyLong_FromUnsignedLong(value);
}

static inline PyObject *
slotshim_PyLong_FromUInt64(uint64_t value)
{
    return PyLong_FromUnsignedLongLong(value);
}

SLOTSHIM_END_C
#endif

#endif

/* The sign and the bytes of an int, the value of a float, and the hash of an address. */
#ifndef SLOTSHIM_FULL_NUMBERS_H
#define SLOTSHIM_FULL_NUMBERS_H

#include "types.h"

SLOTSHIM_BEGIN_C

#ifdef Py_LIMITED_API
#  define SLOTSHIM_FLOAT(obj) SLOTSHIM_FIELD(double, obj, SLOTSHIM_FLOAT_OFFSET(SLOTSHIM_HEADER))[0]
SLOTSHIM_GETTER(double, double, SLOTSHIM_FLOAT(obj), PyFloat_AsDouble(obj))
#  define PyFloat_AS_DOUBLE(obj) slotshim_get_double(_PyObject_CAST(obj))

static inline PyObject *
slotshim__PyLong_FromByteArray(const unsigned char *bytes, size_t size, int little_endian,
                               int is_signed)
{
    const int order = little_endian ? Py_ASNATIVEBYTES_LITTLE_ENDIAN : Py_ASNATIVEBYTES_BIG_ENDIAN;
    if (size == 0) {
        return PyLong_FromLong(0);
    }
    return PyLong_FromNativeBytes(bytes, size,
                                  order | (is_signed ? 0 : Py_ASNATIVEBYTES_UNSIGNED_BUFFER));
}
#endif

#if SLOTSHIM_NEEDED(14, 99)
static inline int
slotshim_PyLong_GetSign(PyObject *obj, int *sign)
{
    int overflow;
    long value;
    if (!PyLong_Check(obj)) {
        PyErr_SetString(PyExc_TypeError, "expected an int");
        return -1;
    }
    value = PyLong_AsLongAndOverflow(obj, &overflow);
    *sign = overflow ? overflow : (value > 0) - (value < 0);
    return 0;
}

static inline int
slotshim_has_sign(PyObject *obj, int wanted)
{
    int sign;
    return slotshim_PyLong_GetSign(obj, &sign) < 0 ? -1 : sign == wanted;
}

static inline int
slotshim_PyLong_IsPositive(PyObject *obj)
{
    return slotshim_has_sign(obj, 1);
}

static inline int
slotshim_PyLong_IsNegative(PyObject *obj)
{
    return slotshim_has_sign(obj, -1);
}

static inline int
slotshim_PyLong_IsZero(PyObject *obj)
{
    return slotshim_has_sign(obj, 0);
}

/* The address, rotated so that its low four bits, which alignment makes zero, come highest. */
static inline Py_hash_t
slotshim_Py_HashPointer(const void *pointer)
{
    const size_t address = SLOTSHIM_CAST(size_t, pointer);
    const Py_hash_t hash =
        SLOTSHIM_CAST(Py_hash_t, address >> 4 | address << (8 * sizeof address - 4));
    return hash == -1 ? -2 : hash;
}

static inline Py_hash_t
slotshim_PyObject_GenericHash(PyObject *obj)
{
    return slotshim_Py_HashPointer(obj);
}
#endif

SLOTSHIM_END_C

#endif

/* The contents of bytes and bytearray objects. None of these checks its argument. */
#ifndef SLOTSHIM_FULL_BYTES_H
#define SLOTSHIM_FULL_BYTES_H

#include "types.h"

#define SLOTSHIM_BYTES(obj) \
    SLOTSHIM_FIELD(char, obj, SLOTSHIM_HEADER + sizeof(slotshim_bytes_fields))

SLOTSHIM_BEGIN_C

SLOTSHIM_GETTER(Py_ssize_t, bytes_size, SLOTSHIM_SIZE(obj), PyBytes_Size(obj))
SLOTSHIM_GETTER(char *, bytes, SLOTSHIM_BYTES(obj), PyBytes_AsString(obj))
SLOTSHIM_GETTER(Py_ssize_t, bytearray_size, SLOTSHIM_SIZE(obj), PyByteArray_Size(obj))

/* Before 3.15, an empty bytearray may have no buffer. */
static inline char *
slotshim_get_bytearray(PyObject *obj)
{
    char *start = SLOTSHIM_HAS_FIELDS ? SLOTSHIM_FIELDS(bytearray, obj)->start : SLOTSHIM_NULL;
    return SLOTSHIM_LIKELY(start) ? start : PyByteArray_AsString(obj);
}

SLOTSHIM_END_C

#define PyBytes_GET_SIZE(obj) slotshim_get_bytes_size(_PyObject_CAST(obj))
#define PyBytes_AS_STRING(obj) slotshim_get_bytes(_PyObject_CAST(obj))
#define PyByteArray_GET_SIZE(obj) slotshim_get_bytearray_size(_PyObject_CAST(obj))
#define PyByteArray_AS_STRING(obj) slotshim_get_bytearray(_PyObject_CAST(obj))

#endif

/* Faster versions of the limited API's checked getters. Each handles the usual case inline, and
 * passes all others, errors included, to the function that it replaces. */
#ifndef SLOTSHIM_FULL_GETTERS_H
#define SLOTSHIM_FULL_GETTERS_H

#include "build.h"
#include "bytes.h"
#include "items.h"
#include "numbers.h"
#include "strings.h"

/* Whether the table is filled and the object is of that class: by a flag, or exactly. */
#define SLOTSHIM_IS(obj, kind)                      \
    SLOTSHIM_LIKELY(slotshim_fields.header && (obj) \
                    && SLOTSHIM_FLAGS(SLOTSHIM_TYPE(obj)) & Py_TPFLAGS_##kind##_SUBCLASS)
#define SLOTSHIM_IS_EXACTLY(obj, cls) \
    SLOTSHIM_LIKELY(slotshim_fields.header && (obj) && SLOTSHIM_TYPE(obj) == &(cls))
#define SLOTSHIM_IS_BELOW(index, size) \
    SLOTSHIM_LIKELY(SLOTSHIM_CAST(size_t, index) < SLOTSHIM_CAST(size_t, size))

SLOTSHIM_BEGIN_C

/* Whether this is an int of at most one digit. If so, stores its value. */
static inline int
slotshim_is_small_int(PyObject *obj, int *value)
{
    const slotshim_int_fields *fields;
    if (!SLOTSHIM_IS(obj, LONG)) {
        return 0;
    }
    fields = SLOTSHIM_FIELDS(int, obj);
    if (slotshim_fields.has_tagged_ints && SLOTSHIM_IS_BELOW(fields->size, 16)) {
        *value = (1 - SLOTSHIM_CAST(int, fields->size & 3)) * SLOTSHIM_CAST(int, fields->digit);
        return 1;
    }
    if (slotshim_fields.has_signed_ints && SLOTSHIM_IS_BELOW(fields->size + 1, 3)) {
        /* Before 3.11, zero has no room for a digit. */
        *value =
            fields->size ? SLOTSHIM_CAST(int, fields->size) * SLOTSHIM_CAST(int, fields->digit) : 0;
        return 1;
    }
    return 0;
}

#define SLOTSHIM_INT_GETTER(type, name, lowest, call)                                 \
    static inline type name(PyObject *obj)                                            \
    {                                                                                 \
        int value;                                                                    \
        const int is_usual = slotshim_is_small_int(obj, &value) && value >= (lowest); \
        return is_usual ? SLOTSHIM_CAST(type, value) : call(obj);                     \
    }

SLOTSHIM_INT_GETTER(long, slotshim_PyLong_AsLong, INT_MIN, PyLong_AsLong)
SLOTSHIM_INT_GETTER(long long, slotshim_PyLong_AsLongLong, INT_MIN, PyLong_AsLongLong)
SLOTSHIM_INT_GETTER(Py_ssize_t, slotshim_PyLong_AsSsize_t, INT_MIN, PyLong_AsSsize_t)
SLOTSHIM_INT_GETTER(double, slotshim_PyLong_AsDouble, INT_MIN, PyLong_AsDouble)
SLOTSHIM_INT_GETTER(unsigned long, slotshim_PyLong_AsUnsignedLong, 0, PyLong_AsUnsignedLong)
SLOTSHIM_INT_GETTER(unsigned long long, slotshim_PyLong_AsUnsignedLongLong, 0,
                    PyLong_AsUnsignedLongLong)
SLOTSHIM_INT_GETTER(size_t, slotshim_PyLong_AsSize_t, 0, PyLong_AsSize_t)

static inline int
slotshim_inline_AsInt(PyObject *obj)
{
    int value;
    return slotshim_is_small_int(obj, &value) ? value : PyLong_AsInt(obj);
}

static inline long
slotshim_PyLong_AsLongAndOverflow(PyObject *obj, int *overflow)
{
    int value;
    *overflow = 0;
    return slotshim_is_small_int(obj, &value) ? value : PyLong_AsLongAndOverflow(obj, overflow);
}

static inline long long
slotshim_PyLong_AsLongLongAndOverflow(PyObject *obj, int *overflow)
{
    int value;
    *overflow = 0;
    return slotshim_is_small_int(obj, &value) ? value : PyLong_AsLongLongAndOverflow(obj, overflow);
}

static inline double
slotshim_PyFloat_AsDouble(PyObject *obj)
{
    return SLOTSHIM_IS_EXACTLY(obj, PyFloat_Type) ? SLOTSHIM_FLOAT(obj) : PyFloat_AsDouble(obj);
}

static inline Py_ssize_t
slotshim_PyList_Size(PyObject *obj)
{
    return SLOTSHIM_IS(obj, LIST) ? SLOTSHIM_SIZE(obj) : PyList_Size(obj);
}

static inline Py_ssize_t
slotshim_PyTuple_Size(PyObject *obj)
{
    return SLOTSHIM_IS(obj, TUPLE) ? SLOTSHIM_SIZE(obj) : PyTuple_Size(obj);
}

static inline Py_ssize_t
slotshim_PyDict_Size(PyObject *obj)
{
    return SLOTSHIM_IS(obj, DICT) ? SLOTSHIM_DICT_SIZE(obj) : PyDict_Size(obj);
}

static inline Py_ssize_t
slotshim_PySet_Size(PyObject *obj)
{
    const int is_set =
        SLOTSHIM_IS_EXACTLY(obj, PySet_Type) || SLOTSHIM_IS_EXACTLY(obj, PyFrozenSet_Type);
    return is_set ? SLOTSHIM_SET_SIZE(obj) : PySet_Size(obj);
}

static inline Py_ssize_t
slotshim_PyBytes_Size(PyObject *obj)
{
    return SLOTSHIM_IS(obj, BYTES) ? SLOTSHIM_SIZE(obj) : PyBytes_Size(obj);
}

static inline char *
slotshim_PyBytes_AsString(PyObject *obj)
{
    return SLOTSHIM_IS(obj, BYTES) ? SLOTSHIM_BYTES(obj) : PyBytes_AsString(obj);
}

static inline Py_ssize_t
slotshim_PyByteArray_Size(PyObject *obj)
{
    return SLOTSHIM_IS_EXACTLY(obj, PyByteArray_Type) ? SLOTSHIM_SIZE(obj) : PyByteArray_Size(obj);
}

static inline char *
slotshim_PyByteArray_AsString(PyObject *obj)
{
    return SLOTSHIM_IS_EXACTLY(obj, PyByteArray_Type) ? slotshim_get_bytearray(obj)
                                                      : PyByteArray_AsString(obj);
}

static inline PyObject *
slotshim_PyList_GetItem(PyObject *obj, Py_ssize_t index)
{
    const int is_there = SLOTSHIM_IS(obj, LIST) && SLOTSHIM_IS_BELOW(index, SLOTSHIM_SIZE(obj));
    return is_there ? SLOTSHIM_LIST_ITEMS(obj)[index] : PyList_GetItem(obj, index);
}

static inline PyObject *
slotshim_PyTuple_GetItem(PyObject *obj, Py_ssize_t index)
{
    const int is_there = SLOTSHIM_IS(obj, TUPLE) && SLOTSHIM_IS_BELOW(index, SLOTSHIM_SIZE(obj));
    return is_there ? SLOTSHIM_TUPLE_ITEMS(obj)[index] : PyTuple_GetItem(obj, index);
}

/* Without the GIL, another thread could free the item before the incref. */
static inline PyObject *
slotshim_inline_GetItemRef(PyObject *obj, Py_ssize_t index)
{
    const int is_there = SLOTSHIM_IS(obj, LIST) && !SlotShim_IsFreeThreaded()
                         && SLOTSHIM_IS_BELOW(index, SLOTSHIM_SIZE(obj));
    return is_there ? Py_XNewRef(SLOTSHIM_LIST_ITEMS(obj)[index]) : PyList_GetItemRef(obj, index);
}

#define SLOTSHIM_IS_COMPACT(obj) \
    (SLOTSHIM_IS(obj, UNICODE) && SLOTSHIM_LIKELY(SLOTSHIM_TEXT_HAS(obj, compact_bit)))

static inline Py_ssize_t
slotshim_PyUnicode_GetLength(PyObject *obj)
{
    return SLOTSHIM_IS_COMPACT(obj) ? SLOTSHIM_TEXT_LENGTH(obj) : PyUnicode_GetLength(obj);
}

static inline Py_UCS4
slotshim_PyUnicode_ReadChar(PyObject *obj, Py_ssize_t index)
{
    const int is_there =
        SLOTSHIM_IS_COMPACT(obj) && SLOTSHIM_IS_BELOW(index, SLOTSHIM_TEXT_LENGTH(obj));
    return is_there ? slotshim_get_character(obj, index) : PyUnicode_ReadChar(obj, index);
}

static inline const char *
slotshim_inline_AsUTF8AndSize(PyObject *obj, Py_ssize_t *size)
{
    if (!SLOTSHIM_IS_COMPACT(obj) || !SLOTSHIM_TEXT_HAS(obj, ascii_bit)) {
        return PyUnicode_AsUTF8AndSize(obj, size);
    }
    if (size) {
        *size = SLOTSHIM_TEXT_LENGTH(obj);
    }
    return SLOTSHIM_FIELD(char, obj, slotshim_fields.ascii_data);
}

static inline const char *
slotshim_PyUnicode_AsUTF8(PyObject *obj)
{
    return slotshim_inline_AsUTF8AndSize(obj, SLOTSHIM_NULL);
}

/* A static class that is not ready may have no class of its own yet. */
static inline void *
slotshim_inline_GetSlot(PyTypeObject *cls, int slot)
{
    const int count = sizeof slotshim_fields.slot_paths / sizeof slotshim_fields.slot_paths[0];
    void *found;
    size_t in_struct;
    if (!SLOTSHIM_IS_BELOW(slot, count)
        || !SLOTSHIM_LIKELY(slotshim_fields.slot_paths[slot].in_class)
        || !cls || !SLOTSHIM_TYPE(cls) || !SLOTSHIM_IS(cls, TYPE)) {
        return PyType_GetSlot(cls, slot);
    }
    found = SLOTSHIM_FIELD(void *, cls, SLOTSHIM_HEADER)[slotshim_fields.slot_paths[slot].in_class];
    in_struct = slotshim_fields.slot_paths[slot].in_struct;
    return in_struct && found ? SLOTSHIM_CAST(void **, found)[in_struct - 1] : found;
}

static inline PyObject *
slotshim_sequence_item(PyObject *obj, Py_ssize_t index)
{
    void *slot = slotshim_inline_GetSlot(Py_TYPE(obj), Py_sq_item);
    ssizeargfunc get;
    memcpy(&get, &slot, sizeof get);
    return get(obj, index);
}

SLOTSHIM_END_C

#define PySequence_ITEM(obj, index) slotshim_sequence_item(_PyObject_CAST(obj), index)

/* The other headers may have mapped these four already. */
#undef PyLong_AsInt
#undef PyList_GetItemRef
#undef PyUnicode_AsUTF8AndSize
#undef PyType_GetSlot
#define PyLong_AsInt slotshim_inline_AsInt
#define PyList_GetItemRef slotshim_inline_GetItemRef
#define PyUnicode_AsUTF8AndSize slotshim_inline_AsUTF8AndSize
#define PyType_GetSlot slotshim_inline_GetSlot

#endif

/* Reading a str. On a later CPython these need only the stable ABI; storage.h has the others. */
#ifndef SLOTSHIM_FULL_STRINGS_H
#define SLOTSHIM_FULL_STRINGS_H

#include "types.h"

/* With an empty table this reads the object's first byte, and every bit is ignored. Before 3.12, a
 * legacy (not ready) str has no bit set either, and the fallback calls make it ready. */
#define SLOTSHIM_TEXT_STATE(obj) (*SLOTSHIM_FIELD(unsigned char, obj, slotshim_fields.text_state))
#define SLOTSHIM_TEXT_HAS(obj, bits) ((SLOTSHIM_TEXT_STATE(obj) & slotshim_fields.bits) != 0)
#define SLOTSHIM_TEXT_KIND(obj) \
    SLOTSHIM_CAST(int, (SLOTSHIM_TEXT_STATE(obj) & slotshim_fields.kind_bits) \
                           >> slotshim_fields.kind_shift)
#define SLOTSHIM_TEXT_LENGTH(obj) SLOTSHIM_FIELDS(text, obj)->length

/* A compact str has its characters in the same allocation. Every exact str is compact, except for
 * legacy ones. */
#define SLOTSHIM_COMPACT_DATA(obj)                                                           \
    SLOTSHIM_FIELD(char, obj, SLOTSHIM_TEXT_HAS(obj, ascii_bit) ? slotshim_fields.ascii_data \
                                                                : slotshim_fields.compact_data)

SLOTSHIM_BEGIN_C

/* The characters of a str, or NULL if they cannot be found through the table. */
static inline void *
slotshim_known_characters(PyObject *obj)
{
    if (SLOTSHIM_LIKELY(SLOTSHIM_TEXT_HAS(obj, compact_bit))) {
        return SLOTSHIM_COMPACT_DATA(obj);
    }
    return SLOTSHIM_HAS_FIELDS ? *SLOTSHIM_FIELD(void *, obj, slotshim_fields.compact_data)
                               : SLOTSHIM_NULL;
}

static inline Py_UCS4
slotshim_read_character(int kind, const void *data, Py_ssize_t index)
{
    return kind == 1   ? SLOTSHIM_CAST(const Py_UCS1 *, data)[index]
           : kind == 2 ? SLOTSHIM_CAST(const Py_UCS2 *, data)[index]
                       : SLOTSHIM_CAST(const Py_UCS4 *, data)[index];
}

SLOTSHIM_READER Py_ssize_t
slotshim_ask_length(PyObject *obj)
{
    return PyUnicode_GetLength(obj);
}

static inline Py_ssize_t
slotshim_get_length(PyObject *obj)
{
    const Py_ssize_t length = SLOTSHIM_HAS_FIELDS ? SLOTSHIM_TEXT_LENGTH(obj) : 0;
    return SLOTSHIM_LIKELY(length || SLOTSHIM_TEXT_HAS(obj, compact_bit))
               ? length
               : slotshim_ask_length(obj);
}

SLOTSHIM_READER Py_UCS4
slotshim_ask_character(PyObject *obj, Py_ssize_t index)
{
    const void *data = slotshim_known_characters(obj);
    if (data) {
        return slotshim_read_character(SLOTSHIM_TEXT_KIND(obj), data, index);
    }
    /* The final NUL may be read too. */
    return index == PyUnicode_GetLength(obj) ? 0 : PyUnicode_ReadChar(obj, index);
}

/* Everything before the first test can be hoisted out of a loop over one str. The multiplication
 * leaves one test per character, where `?:` would leave two. */
static inline Py_UCS4
slotshim_get_character(PyObject *obj, Py_ssize_t index)
{
    const void *data = SLOTSHIM_COMPACT_DATA(obj);
    const int kind = SLOTSHIM_TEXT_HAS(obj, compact_bit) * SLOTSHIM_TEXT_KIND(obj);
    if (kind == 1) {
        return slotshim_read_character(1, data, index);
    }
    if (kind == 2) {
        return slotshim_read_character(2, data, index);
    }
    return SLOTSHIM_LIKELY(kind) ? slotshim_read_character(4, data, index)
                                 : slotshim_ask_character(obj, index);
}

static inline int
slotshim_is_ascii(PyObject *obj)
{
    return SLOTSHIM_LIKELY(SLOTSHIM_TEXT_HAS(obj, kind_bits)) ? SLOTSHIM_TEXT_HAS(obj, ascii_bit)
                                                              : slotshim_text_is_ascii(obj);
}

static inline int
slotshim_is_compact_ascii(PyObject *obj)
{
    return (SLOTSHIM_HAS_FIELDS ? SLOTSHIM_TEXT_HAS(obj, compact_bit) : PyUnicode_CheckExact(obj))
           && slotshim_is_ascii(obj);
}

static inline Py_UCS4
slotshim_character_limit(PyObject *obj)
{
    const int kind = SLOTSHIM_TEXT_KIND(obj);
    if (!SLOTSHIM_LIKELY(kind)) {
        return slotshim_text_limit(obj);
    }
    return SLOTSHIM_TEXT_HAS(obj, ascii_bit) ? 0x7F
           : kind == 1                       ? 0xFF
           : kind == 2                       ? 0xFFFF
                                             : 0x10FFFF;
}

/* Every name here converts a legacy str itself, so these two have nothing to do. */
static inline int
slotshim_is_ready(PyObject *obj)
{
    (void)obj;
    return 1;
}

static inline int
slotshim_make_ready(PyObject *obj)
{
    (void)obj;
    return 0;
}

SLOTSHIM_END_C

#define PyUnicode_GET_LENGTH(obj) slotshim_get_length(_PyObject_CAST(obj))
#define PyUnicode_READ_CHAR(obj, index) slotshim_get_character(_PyObject_CAST(obj), index)
#define PyUnicode_IS_ASCII(obj) slotshim_is_ascii(_PyObject_CAST(obj))
#define PyUnicode_IS_COMPACT_ASCII(obj) slotshim_is_compact_ascii(_PyObject_CAST(obj))
#define PyUnicode_MAX_CHAR_VALUE(obj) slotshim_character_limit(_PyObject_CAST(obj))
#define PyUnicode_IS_READY(obj) slotshim_is_ready(_PyObject_CAST(obj))
#define PyUnicode_READY(obj) slotshim_make_ready(_PyObject_CAST(obj))

#endif

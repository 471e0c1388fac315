/* Direct access to a str's storage. The stable ABI has none, so a binary that uses these names
 * assumes that a later CPython still exports its own functions for it. This is checked on
 * import. */
#ifndef SLOTSHIM_FULL_STORAGE_H
#define SLOTSHIM_FULL_STORAGE_H

#include "strings.h"

enum PyUnicode_Kind {
    PyUnicode_1BYTE_KIND = 1,
    PyUnicode_2BYTE_KIND = 2,
    PyUnicode_4BYTE_KIND = 4
};

SLOTSHIM_BEGIN_C

/* Tells the library, when the binary is loaded, that it uses the storage. The entry in .init_array
 * exists only if this function is compiled. On other systems, including this file counts as a
 * use. */
static inline void
slotshim_uses_storage(void)
{
#if defined(__GNUC__) && defined(__ELF__)
    static void (*entry)(void) __attribute__((__section__(".init_array"))) =
        slotshim_assume_string_storage;
    __asm__("" : : "m"(entry));
#endif
}

#if !defined(__GNUC__) || !defined(__ELF__)
SLOTSHIM_AT_LOAD(slotshim_may_use_storage)
{
    slotshim_assume_string_storage();
}
#endif

SLOTSHIM_READER int
slotshim_ask_kind(PyObject *obj)
{
    slotshim_uses_storage();
    return slotshim_text_kind(obj);
}

SLOTSHIM_READER void *
slotshim_ask_characters(PyObject *obj)
{
    slotshim_uses_storage();
    return slotshim_text_data(obj);
}

static inline int
slotshim_get_kind(PyObject *obj)
{
    const int kind = SLOTSHIM_TEXT_KIND(obj);
    return SLOTSHIM_LIKELY(kind) ? kind : slotshim_ask_kind(obj);
}

static inline void *
slotshim_get_characters(PyObject *obj)
{
    void *data = slotshim_known_characters(obj);
    return SLOTSHIM_LIKELY(data) ? data : slotshim_ask_characters(obj);
}

static inline PyObject *
slotshim_PyUnicode_New(Py_ssize_t size, Py_UCS4 widest)
{
    slotshim_uses_storage();
    return slotshim_new_text(size, widest);
}

static inline void
slotshim_write_character(int kind, void *data, Py_ssize_t index, Py_UCS4 value)
{
    if (kind == 1) {
        SLOTSHIM_CAST(Py_UCS1 *, data)[index] = SLOTSHIM_CAST(Py_UCS1, value);
    }
    else if (kind == 2) {
        SLOTSHIM_CAST(Py_UCS2 *, data)[index] = SLOTSHIM_CAST(Py_UCS2, value);
    }
    else {
        SLOTSHIM_CAST(Py_UCS4 *, data)[index] = value;
    }
}

/* The library's own module initialisation makes this check. These wrappers add it to CPython's. */
static inline PyObject *
slotshim_PyModule_Create2(PyModuleDef *def, int version)
{
    return slotshim_check_string_storage() < 0 ? SLOTSHIM_NULL : PyModule_Create2(def, version);
}

#if !SLOTSHIM_NEEDED(15, 15)
static inline PyObject *
slotshim_checked_def_init(PyModuleDef *def)
{
    return slotshim_check_string_storage() < 0 ? SLOTSHIM_NULL : PyModuleDef_Init(def);
}
#  define PyModuleDef_Init slotshim_checked_def_init
#endif

SLOTSHIM_END_C

#define PyUnicode_KIND(obj) slotshim_get_kind(_PyObject_CAST(obj))
#define PyUnicode_DATA(obj) slotshim_get_characters(_PyObject_CAST(obj))
#define PyUnicode_1BYTE_DATA(obj) SLOTSHIM_CAST(Py_UCS1 *, PyUnicode_DATA(obj))
#define PyUnicode_2BYTE_DATA(obj) SLOTSHIM_CAST(Py_UCS2 *, PyUnicode_DATA(obj))
#define PyUnicode_4BYTE_DATA(obj) SLOTSHIM_CAST(Py_UCS4 *, PyUnicode_DATA(obj))
#define PyUnicode_READ(kind, data, index) \
    slotshim_read_character(SLOTSHIM_CAST(int, kind), data, index)
#define PyUnicode_WRITE(kind, data, index, value)                                     \
    slotshim_write_character(SLOTSHIM_CAST(int, kind), SLOTSHIM_POINTER(data), index, \
                             SLOTSHIM_CAST(Py_UCS4, value))

#endif

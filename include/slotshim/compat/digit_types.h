/* The structs that describe an int's digits. */
#ifndef SLOTSHIM_COMPAT_DIGIT_TYPES_H
#define SLOTSHIM_COMPAT_DIGIT_TYPES_H

#include "../base.h"

/* In such a build, pythoncapi_compat.h may define the same three. */
#if PY_VERSION_HEX < 0x030E0000 && !defined(Py_LIMITED_API)
#  define PyLongLayout slotshim_PyLongLayout
#  define PyLongExport slotshim_PyLongExport
#  define PyLongWriter slotshim_PyLongWriter
#endif

/* 3.14 has these in the full API, and 3.15 at every floor. */
#if PY_VERSION_HEX < 0x030E0000 || (PY_VERSION_HEX < 0x030F0000 && defined(Py_LIMITED_API))
typedef struct PyLongLayout {
    uint8_t bits_per_digit;
    uint8_t digit_size;
    int8_t digits_order;
    int8_t digit_endianness;
} PyLongLayout;

typedef struct PyLongExport {
    int64_t value;
    uint8_t negative;
    Py_ssize_t ndigits;
    const void *digits;
    Py_uintptr_t _reserved;
} PyLongExport;

typedef struct PyLongWriter PyLongWriter;
#endif

#endif

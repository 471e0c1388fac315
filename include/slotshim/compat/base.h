/* The library's functions for slotshim_compat.h, after the types that they take. */
#ifndef SLOTSHIM_COMPAT_BASE_H
#define SLOTSHIM_COMPAT_BASE_H

#include "../base.h"
#include "../classes.h"
#include "buffer_types.h"
#include "section_types.h"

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

#include "library.h"

#endif

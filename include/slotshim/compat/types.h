/* The types and the library functions of slotshim_compat.h. */
#ifndef SLOTSHIM_COMPAT_TYPES_H
#define SLOTSHIM_COMPAT_TYPES_H

#include "../base.h"
#include "../classes.h"
#include "../interop/digits.h"

#if SLOTSHIM_NEEDED(8, 11)
typedef struct {
    void *buf;
    PyObject *obj;
    Py_ssize_t len, itemsize;
    int readonly, ndim;
    char *format;
    Py_ssize_t *shape, *strides, *suboffsets;
    void *internal;
} Py_buffer;

#  define PyBUF_MAX_NDIM 64

/* What a consumer can ask for. Each request includes the bits of those that it implies. */
#  define PyBUF_SIMPLE 0x000
#  define PyBUF_WRITABLE 0x001
#  define PyBUF_FORMAT 0x004
#  define PyBUF_ND 0x008
#  define PyBUF_STRIDES 0x018
#  define PyBUF_C_CONTIGUOUS 0x038
#  define PyBUF_F_CONTIGUOUS 0x058
#  define PyBUF_ANY_CONTIGUOUS 0x098
#  define PyBUF_INDIRECT 0x118

#  define PyBUF_CONTIG_RO PyBUF_ND
#  define PyBUF_STRIDED_RO PyBUF_STRIDES
#  define PyBUF_RECORDS_RO (PyBUF_STRIDES | PyBUF_FORMAT)
#  define PyBUF_FULL_RO (PyBUF_INDIRECT | PyBUF_FORMAT)
#  define PyBUF_CONTIG (PyBUF_CONTIG_RO | PyBUF_WRITABLE)
#  define PyBUF_STRIDED (PyBUF_STRIDED_RO | PyBUF_WRITABLE)
#  define PyBUF_RECORDS (PyBUF_RECORDS_RO | PyBUF_WRITABLE)
#  define PyBUF_FULL (PyBUF_FULL_RO | PyBUF_WRITABLE)

/* These two are for PyMemoryView_FromMemory, and are not buffer requests. */
#  define PyBUF_READ 0x100
#  define PyBUF_WRITE 0x200
#endif

/* 3.11's own headers leave these out of the limited API. */
#if SLOTSHIM_NEEDED(8, 11) || (defined(Py_LIMITED_API) && PY_VERSION_HEX < 0x030C0000)
SLOTSHIM_BEGIN_C
typedef int (*getbufferproc)(PyObject *exporter, Py_buffer *view, int flags);
typedef void (*releasebufferproc)(PyObject *exporter, Py_buffer *view);
SLOTSHIM_END_C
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

/* The caller allocates a critical section's struct, and the interpreter fills it in. */
#if PY_VERSION_HEX < 0x030F0000

#  if SLOTSHIM_NEEDED(13, 15)
typedef struct PyCriticalSection PyCriticalSection;
typedef struct PyCriticalSection2 PyCriticalSection2;
#  endif

/* The full API of 3.13 and 3.14 declares the structs, but defines them only without the GIL. */
#  if SLOTSHIM_NEEDED(13, 15) || !defined(Py_GIL_DISABLED)
struct PyCriticalSection {
    void *slotshim_room[2];
};
struct PyCriticalSection2 {
    void *slotshim_room[3];
};
#  endif

#endif

SLOTSHIM_BEGIN_C
typedef uint64_t (*SlotShim_NextValue)(void *values, uintptr_t size);
SLOTSHIM_END_C

#include "library.h"

#endif

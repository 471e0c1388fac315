/* The buffer protocol's types and flags, which the limited API has had since 3.11. */
#ifndef SLOTSHIM_COMPAT_BUFFER_TYPES_H
#define SLOTSHIM_COMPAT_BUFFER_TYPES_H

#include "../base.h"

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

/* These two are for PyMemoryView_FromMemory, and are no requests. */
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

#endif

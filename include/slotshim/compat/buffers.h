/* The buffer protocol's functions. */
#ifndef SLOTSHIM_COMPAT_BUFFERS_H
#define SLOTSHIM_COMPAT_BUFFERS_H

#include "base.h"

#if SLOTSHIM_NEEDED(8, 11)
#  undef PyObject_GetBuffer
#  define PyObject_GetBuffer slotshim_PyObject_GetBuffer
#  undef PyObject_CopyData
#  define PyObject_CopyData slotshim_PyObject_CopyData
#  undef PyBuffer_Release
#  define PyBuffer_Release slotshim_PyBuffer_Release
#  undef PyBuffer_FillInfo
#  define PyBuffer_FillInfo slotshim_PyBuffer_FillInfo
#  undef PyBuffer_IsContiguous
#  define PyBuffer_IsContiguous slotshim_PyBuffer_IsContiguous
#  undef PyBuffer_FillContiguousStrides
#  define PyBuffer_FillContiguousStrides slotshim_PyBuffer_FillContiguousStrides
#endif

/* In 3.8's full API, the first is only a macro, and the second is declared but does not exist. */
#if SLOTSHIM_NEEDED(9, 11)
#  undef PyObject_CheckBuffer
#  define PyObject_CheckBuffer slotshim_PyObject_CheckBuffer
#  undef PyBuffer_SizeFromFormat
#  define PyBuffer_SizeFromFormat slotshim_PyBuffer_SizeFromFormat
#endif

/* Before 3.11, the full API has these without const. */
#if SLOTSHIM_NEEDED(11, 11)
#  undef PyBuffer_GetPointer
#  define PyBuffer_GetPointer slotshim_PyBuffer_GetPointer
#  undef PyBuffer_ToContiguous
#  define PyBuffer_ToContiguous slotshim_PyBuffer_ToContiguous
#  undef PyBuffer_FromContiguous
#  define PyBuffer_FromContiguous slotshim_PyBuffer_FromContiguous
#  undef PyMemoryView_FromBuffer
#  define PyMemoryView_FromBuffer slotshim_PyMemoryView_FromBuffer
#endif

#endif

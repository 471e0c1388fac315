/* The allocators. */
#ifndef SLOTSHIM_COMPAT_MEMORY_H
#define SLOTSHIM_COMPAT_MEMORY_H

#include "base.h"

SLOTSHIM_BEGIN_C

#if defined(Py_LIMITED_API) && PY_VERSION_HEX < 0x030A0000
/* It has been in the stable ABI since 3.7, but these headers leave it out. */
PyAPI_FUNC(void *) PyMem_Calloc(size_t nelem, size_t elsize);
#endif

#if SLOTSHIM_NEEDED(8, 13)
#  undef PyMem_RawMalloc
#  define PyMem_RawMalloc slotshim_PyMem_RawMalloc
#  undef PyMem_RawCalloc
#  define PyMem_RawCalloc slotshim_PyMem_RawCalloc
#  undef PyMem_RawRealloc
#  define PyMem_RawRealloc slotshim_PyMem_RawRealloc
#  undef PyMem_RawFree
#  define PyMem_RawFree slotshim_PyMem_RawFree
#endif

SLOTSHIM_END_C

#endif

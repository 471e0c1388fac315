/* Atomic operations on flags, which source for free-threaded builds takes from Python.h. */
#ifndef SLOTSHIM_FULL_ATOMICS_H
#define SLOTSHIM_FULL_ATOMICS_H

#include "types.h"

#if SLOTSHIM_NEEDED(13, 99)
#  if defined(_MSC_VER) && !defined(__clang__)
#    include <intrin.h>
#  endif

SLOTSHIM_BEGIN_C

static inline uint32_t
slotshim__Py_atomic_load_uint32_relaxed(const uint32_t *place)
{
#  if defined(_MSC_VER) && !defined(__clang__)
    return *SLOTSHIM_CAST(const volatile uint32_t *, place);
#  else
    return __atomic_load_n(place, __ATOMIC_RELAXED);
#  endif
}

/* Returns the previous value. */
static inline uint32_t
slotshim__Py_atomic_or_uint32(uint32_t *place, uint32_t bits)
{
#  if defined(_MSC_VER) && !defined(__clang__)
    return SLOTSHIM_CAST(uint32_t, _InterlockedOr(SLOTSHIM_CAST(volatile long *, place),
                                                  SLOTSHIM_CAST(long, bits)));
#  else
    return __atomic_fetch_or(place, bits, __ATOMIC_SEQ_CST);
#  endif
}

SLOTSHIM_END_C

#endif

#endif

/* A run-time test for free-threading, in place of the full API's #ifdef Py_GIL_DISABLED. */
#ifndef SLOTSHIM_FULL_BUILD_H
#define SLOTSHIM_FULL_BUILD_H

#include "../base.h"

#if SLOTSHIM_ACTIVE && defined(Py_LIMITED_API)
#  include "types.h"
#endif

SLOTSHIM_BEGIN_C

/* Whether the running interpreter is a free-threaded build, even one whose GIL is switched on. */
static inline int
SlotShim_IsFreeThreaded(void)
{
#if !defined(Py_GIL_DISABLED)
    return 0;
#elif SLOTSHIM_ACTIVE && defined(Py_LIMITED_API)
    return SLOTSHIM_HAS_FIELDS ? slotshim_fields.header > 2 * sizeof(void *)
                               : slotshim_is_free_threaded();
#else
    return 1;
#endif
}

SLOTSHIM_END_C

#endif

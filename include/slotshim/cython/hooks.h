/* Replaces private macros of Cython, for the versions that are tested.
 *
 * Cython defines those macros after this header has ended, and offers no way to override them. So
 * threads.h and speed.h put their own definitions aside with `#pragma push_macro`. Three names that
 * occur at known places in Cython's output are made into macros, here called hooks, that bring
 * those definitions back. */
#ifndef SLOTSHIM_CYTHON_HOOKS_H
#define SLOTSHIM_CYTHON_HOOKS_H

#include "dates.h"
#include "versions.h"

#define SLOTSHIM_PUSH(name) SLOTSHIM_SAVE(#name)
#define SLOTSHIM_POP(name) SLOTSHIM_PRAGMA(pop_macro(#name))

/* Both put __PYX_LIMITED_VERSION_HEX aside, and the value that is needed first must be last. */
#include "speed.h"
#include "threads.h"

/* A hook runs once, because it first undefines itself. */
#define SLOTSHIM_HOOK_AT(name, action) \
    SLOTSHIM_PRAGMA(pop_macro(#name)) SLOTSHIM_PASTE(action, SLOTSHIM_CYTHON_IS_TESTED) name

/* After Cython has chosen its options. */
SLOTSHIM_PUSH(__pyx_uintptr_t)
#define __pyx_uintptr_t SLOTSHIM_HOOK_AT(__pyx_uintptr_t, SLOTSHIM_AFTER_OPTIONS_)
#define SLOTSHIM_AFTER_OPTIONS_1                                \
    SLOTSHIM_THREADS_AFTER_OPTIONS SLOTSHIM_SPEED_AFTER_OPTIONS \
    SLOTSHIM_POP(__PYX_MONITORING_ABI_SUFFIX)
/* The name is in `typedef uintptr_t __pyx_uintptr_t;`. A message can only come between typedefs. */
#define SLOTSHIM_UNTESTED "slotshim is not tested with this Cython, so the module keeps the GIL"
#define SLOTSHIM_AFTER_OPTIONS_0                \
    slotshim_before_message;                    \
    SLOTSHIM_PRAGMA(message(SLOTSHIM_UNTESTED)) \
    typedef uintptr_t

/* After Cython's helper macros, and before the module's own functions and classes. */
SLOTSHIM_PUSH(__pyx_mstatetype)
#define __pyx_mstatetype SLOTSHIM_HOOK_AT(__pyx_mstatetype, SLOTSHIM_BEFORE_CODE_)
#define SLOTSHIM_BEFORE_CODE_1                              \
    SLOTSHIM_THREADS_BEFORE_CODE SLOTSHIM_SPEED_BEFORE_CODE \
    SLOTSHIM_POP(__PYX_MONITORING_ABI_SUFFIX)
#define SLOTSHIM_BEFORE_CODE_0

/* After them, and before the module's top-level code and the bodies of Cython's helpers. */
SLOTSHIM_PUSH(__Pyx_InitCachedBuiltins)
#define __Pyx_InitCachedBuiltins SLOTSHIM_HOOK_AT(__Pyx_InitCachedBuiltins, SLOTSHIM_AFTER_CODE_)
/* The name is in a function's declaration. It is declared twice, so that structs can go between. */
#define SLOTSHIM_AFTER_CODE_1                     \
    SLOTSHIM_THREADS_AFTER_CODE                   \
    SLOTSHIM_SPEED_AFTER_CODE                     \
    __Pyx_InitCachedBuiltins(__pyx_mstatetype *); \
    SLOTSHIM_DATES_AFTER_CODE                     \
    static int
#define SLOTSHIM_AFTER_CODE_0

/* Cython's code for profiling defines this macro of neighbours.h again. So it is undefined from the
 * first hook to the second. */
SLOTSHIM_PUSH(__PYX_MONITORING_ABI_SUFFIX)
#undef __PYX_MONITORING_ABI_SUFFIX
SLOTSHIM_PUSH(__PYX_MONITORING_ABI_SUFFIX)
#define __PYX_MONITORING_ABI_SUFFIX SLOTSHIM_CYTHON_ABI

#endif

/* Cython's documented options, and what every version of it needs. */
#ifndef SLOTSHIM_CYTHON_OPTIONS_H
#define SLOTSHIM_CYTHON_OPTIONS_H

#include "versions.h"

/* Without this, `__del__` and a dropped generator's `finally` would never run. */
#ifndef CYTHON_USE_TP_FINALIZE
#  define CYTHON_USE_TP_FINALIZE 1
#endif

/* These two follow Cython's own free-threaded build, whatever the project asks for. */
#undef CYTHON_USE_FREELISTS
#undef CYTHON_AVOID_THREAD_UNSAFE_BORROWED_REFS
#define CYTHON_USE_FREELISTS 0
#define CYTHON_AVOID_THREAD_UNSAFE_BORROWED_REFS SLOTSHIM_CYTHON_IS_TESTED

/* Classes are called without an argument tuple, where speed.h makes that possible. */
#ifndef CYTHON_VECTORCALL_TPNEW
#  define CYTHON_VECTORCALL_TPNEW (SLOTSHIM_CYTHON_IS_TESTED && CYTHON_VECTORCALL)
#endif

/* This is Cython's default, but it must see the real floor. See threads.h. */
#ifndef CYTHON_USE_AM_SEND
#  define CYTHON_USE_AM_SEND (Py_LIMITED_API >= 0x030A0000)
#endif

/* The output of an untested version keeps the GIL, even if it declares that it needs none. */
#undef Py_MOD_GIL_NOT_USED
#define Py_MOD_GIL_NOT_USED SLOTSHIM_PASTE(SLOTSHIM_CYTHON_GIL_, SLOTSHIM_CYTHON_IS_TESTED)
#define SLOTSHIM_CYTHON_GIL_0 Py_MOD_GIL_USED
#define SLOTSHIM_CYTHON_GIL_1 ((void *)1)

/* A name that the limited API lacks would otherwise fail only at import, and pip hides warnings. */
#if defined(__GNUC__) && !defined(__cplusplus)
#  pragma GCC diagnostic error "-Wimplicit-function-declaration"
#endif

/* slotshim_full.h defines this as an error, but Cython calls it whenever it is defined. */
#undef _PyLong_AsByteArray

#endif

/* Which versions of Cython may run without the GIL.
 *
 * These headers come before Cython's output, so they cannot test its version with #if. They use
 * SLOTSHIM_CYTHON_IS_TESTED in macros, which are expanded later, inside that output. */
#ifndef SLOTSHIM_CYTHON_VERSIONS_H
#define SLOTSHIM_CYTHON_VERSIONS_H

#include "../language.h"

/* hooks.h needs a compiler in which expanding one macro can restore another. */
#ifdef __GNUC__
#  define SLOTSHIM_CYTHON_HAS_HOOKS 1
#else
#  define SLOTSHIM_CYTHON_HAS_HOOKS 0
#endif

/* The values of CYTHON_HEX_VERSION that tests/cython covers. README.md says how to add one. */
#define SLOTSHIM_CYTHON_0x030300F0 ~, SLOTSHIM_CYTHON_HAS_HOOKS
#define SLOTSHIM_CYTHON_0x030301F0 ~, SLOTSHIM_CYTHON_HAS_HOOKS
#define SLOTSHIM_CYTHON_0x030302F0 ~, SLOTSHIM_CYTHON_HAS_HOOKS
/* A file that is not from Cython has no such macro, and nothing to distrust. */
#define SLOTSHIM_CYTHON_CYTHON_HEX_VERSION ~, 1

/* The token 1 or 0. A version that is listed above puts its answer in the second place. */
#define SLOTSHIM_CYTHON_IS_TESTED SLOTSHIM_CYTHON_LOOK_UP(CYTHON_HEX_VERSION)
#define SLOTSHIM_CYTHON_LOOK_UP(version) \
    SLOTSHIM_CYTHON_SPLIT(SLOTSHIM_PASTE_(SLOTSHIM_CYTHON_, version))
#define SLOTSHIM_CYTHON_SPLIT(entry) SLOTSHIM_CYTHON_APPLY(SLOTSHIM_CYTHON_SECOND, (entry, 0, ~))
#define SLOTSHIM_CYTHON_APPLY(macro, arguments) macro arguments
#define SLOTSHIM_CYTHON_SECOND(first, second, ...) second

#endif

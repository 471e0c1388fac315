/* Makes Cython's output one binary for every CPython, with the GIL or without.
 *
 * Compile it with `-DSLOTSHIM_TARGET_ABI3T=0x03090000 -include slotshim_cython.h`, and link
 * libslotshim. Give the extension's other source files the same flags. On PyPy and GraalPy this
 * header changes nothing in Cython's output.
 */
#ifndef SLOTSHIM_CYTHON_H
#define SLOTSHIM_CYTHON_H

#ifndef SLOTSHIM_TARGET_ABI3T
#  error "slotshim_cython.h is for the abi3t mode; add -DSLOTSHIM_TARGET_ABI3T=0x03090000"
#elif SLOTSHIM_TARGET_ABI3T + 0 == 0x03080000
/* Cython's output needs 3.9, and the binary's mark then says so. */
#  undef SLOTSHIM_TARGET_ABI3T
#  define SLOTSHIM_TARGET_ABI3T 0x03090000
#endif

#ifndef SLOTSHIM_RESERVE_HEAD
#  define SLOTSHIM_RESERVE_HEAD
#endif
#include "slotshim_full.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/cython/classes.h"
#  include "slotshim/cython/neighbours.h"
#  include "slotshim/cython/options.h"
#  if SLOTSHIM_CYTHON_HAS_HOOKS
#    include "slotshim/cython/hooks.h"
#  else
#    pragma message("slotshim needs gcc or clang to run Cython's output without the GIL")
#  endif
#endif

#endif

/* slotshim.h, and the rest of CPython 3.15's limited API, on CPython 3.8 and later.
 *
 * A name is backported only if the build's minimum CPython version lacks it. A function NAME is an
 * object-like macro for slotshim_NAME, which is either inline or in the library. */
#ifndef SLOTSHIM_COMPAT_H
#define SLOTSHIM_COMPAT_H

#include "slotshim.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/compat/all.h"
#endif

#endif

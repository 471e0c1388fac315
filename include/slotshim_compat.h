/* slotshim.h, and the rest of CPython 3.15's limited API, on CPython 3.8 and later.
 *
 * Each name is supplied only while the build's oldest CPython lacks it. A function NAME is an
 * object-like macro for slotshim_NAME, which is either inline or in the library.
 */
#ifndef SLOTSHIM_COMPAT_H
#define SLOTSHIM_COMPAT_H

#include "slotshim.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/compat/all.h"
#endif

#endif

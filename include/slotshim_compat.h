/* slotshim.h, and the rest of CPython 3.15's limited API, on CPython 3.8 and later.
 *
 * Each name is supplied only while the build's oldest CPython lacks it. A function NAME is an
 * object-like macro for slotshim_NAME, which is either inline or in the library.
 */
#ifndef SLOTSHIM_COMPAT_H
#define SLOTSHIM_COMPAT_H

#include "slotshim.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/compat/attributes.h"
#  include "slotshim/compat/audit.h"
#  include "slotshim/compat/big_integers.h"
#  include "slotshim/compat/buffers.h"
#  include "slotshim/compat/calls.h"
#  include "slotshim/compat/classes.h"
#  include "slotshim/compat/containers.h"
#  include "slotshim/compat/critical_sections.h"
#  include "slotshim/compat/errors.h"
#  include "slotshim/compat/generators.h"
#  include "slotshim/compat/instances.h"
#  include "slotshim/compat/integers.h"
#  include "slotshim/compat/interpreter.h"
#  include "slotshim/compat/iterators.h"
#  include "slotshim/compat/memory.h"
#  include "slotshim/compat/methods.h"
#  include "slotshim/compat/missing.h"
#  include "slotshim/compat/portability.h"
#  include "slotshim/compat/recursion.h"
#  include "slotshim/compat/references.h"
#  include "slotshim/compat/strings.h"
#  if defined(SLOTSHIM_REPLACEABLE) && !defined(PYTHONCAPI_COMPAT)
#    include "slotshim/compat/shared_names.h"
#  endif
#endif

#endif

/* slotshim: CPython 3.15's API for creating classes and modules, on CPython 3.8 and later.
 *
 * Include this in place of Python.h, and link libslotshim. Each name maps to the library only
 * while the build's oldest CPython lacks it or treats it differently. On PyPy and GraalPy,
 * SLOTSHIM_ACTIVE is 0 and there is nothing to link.
 */
#ifndef SLOTSHIM_H
#define SLOTSHIM_H

#include "slotshim/base.h"
#include "slotshim/classes.h"
#include "slotshim/member_constants.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/keys.h"
#  include "slotshim/members.h"
#  include "slotshim/modules.h"
#  include "slotshim/pep620.h"
#  include "slotshim/slots.h"
#  ifdef SLOTSHIM_CHECKED
#    include "slotshim/checked.h"
#  endif
#  if SLOTSHIM_OPAQUE_OBJECTS
/* Source that was written for 3.15's abi3t may use any name of its limited API. */
#    include "slotshim/compat/all.h"
#  endif
#  if defined(__GNUC__) && !defined(__cplusplus) && !defined(Py_LIMITED_API) \
      && !defined(SLOTSHIM_NO_STAND_INS)
#    include "slotshim/stand_ins.h"
#  endif
#endif

#endif

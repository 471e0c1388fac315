/* slotshim: CPython 3.15's API for creating classes and modules, on CPython 3.8 and later.
 *
 * Include this in place of Python.h, and link libslotshim. A name maps to the library only if the
 * build's minimum CPython version lacks it or treats it differently. On PyPy and GraalPy,
 * SLOTSHIM_ACTIVE is 0 and there is nothing to link. */
#ifndef SLOTSHIM_H
#define SLOTSHIM_H

#include "slotshim/base.h"
#include "slotshim/classes.h"
#include "slotshim/interop/member_constants.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/members.h"
#  include "slotshim/modules.h"
#  include "slotshim/pep620.h"
#  include "slotshim/slots.h"
/* This maps CPython's names to slotshim's. It comes later so that the headers above can call
 * CPython's own functions. */
#  include "slotshim/generated/slotshim_names.h"
#  include "slotshim/fields/limited.h"
#  include "slotshim/keys.h"
#  ifdef SLOTSHIM_CHECKED
#    include "slotshim/checked.h"
#  endif
#  if SLOTSHIM_OPAQUE_OBJECTS
/* Source that was written for 3.15's abi3t may use any name of its limited API. */
#    include "slotshim/compat/all.h"
#  endif
#  ifdef SLOTSHIM_RESERVES_HEAD
#    include "slotshim/reserved_head.h"
#  endif
#endif

#endif

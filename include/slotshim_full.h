/* slotshim_compat.h, and the commonly used names of CPython 3.15's full API, on 3.8 and later.
 *
 * Under the limited API it supplies all of these names, whatever the minimum version. They read
 * objects inline on 3.8 to 3.15, and call the stable ABI on a later CPython. Under the full API it
 * supplies only those that the CPython being built for lacks. */
#ifndef SLOTSHIM_FULL_H
#define SLOTSHIM_FULL_H

#include "slotshim_compat.h"

#if SLOTSHIM_ACTIVE
#  include "slotshim/full/all.h"
#endif
#include "slotshim/full/build.h"
#include "slotshim/full/class_fields.h"
#ifdef SLOTSHIM_STATIC_CLASSES
#  include "slotshim/full/static_classes.h"
#endif

#endif

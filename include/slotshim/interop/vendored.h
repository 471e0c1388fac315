/* What slotshim_full.h does about a pythoncapi_compat.h that is included after it. */
#ifndef SLOTSHIM_INTEROP_VENDORED_H
#define SLOTSHIM_INTEROP_VENDORED_H

#include "functions.h"

/* Most copies do not compile under the limited API, so there its include guard keeps it out. */
#if defined(Py_LIMITED_API) && !defined(PYTHONCAPI_COMPAT)
#  define PYTHONCAPI_COMPAT
#  undef SLOTSHIM_SHARED
#  define SLOTSHIM_SHARED(name) slotshim_##name
#endif

/* A writer must meet only the functions of whoever made it, and one of those is variadic, so it can
 * have no spare. From the start of a later copy, these names are therefore all its own. */
#ifdef PYTHONCAPI_COMPAT
#  define SLOTSHIM_YIELDED(name) slotshim_##name
#else
#  define SLOTSHIM_YIELDED(name) SLOTSHIM_PASTE(SLOTSHIM_YIELDED_, PYTHONCAPI_COMPAT)(name)
#  define SLOTSHIM_YIELDED_PYTHONCAPI_COMPAT(name) slotshim_##name
#  define SLOTSHIM_YIELDED_(name) name
#endif

#endif

/* Lets pythoncapi_compat.h be included after slotshim_full.h. */
#ifndef SLOTSHIM_INTEROP_VENDORED_H
#define SLOTSHIM_INTEROP_VENDORED_H

#include "functions.h"

/* Most copies do not compile under the limited API, so define its include guard to skip it. */
#if defined(Py_LIMITED_API) && !defined(PYTHONCAPI_COMPAT)
#  define PYTHONCAPI_COMPAT
#  undef SLOTSHIM_SHARED
#  define SLOTSHIM_SHARED(name) slotshim_##name
#endif

/* A writer works only with the functions of the header that created it. One of those is variadic,
 * so the method of functions.h cannot wrap it. From the start of a later pythoncapi_compat.h, all
 * these names therefore refer to that header's functions. */
#ifdef PYTHONCAPI_COMPAT
#  define SLOTSHIM_YIELDED(name) slotshim_##name
#else
#  define SLOTSHIM_YIELDED(name) SLOTSHIM_PASTE(SLOTSHIM_YIELDED_, PYTHONCAPI_COMPAT)(name)
#  define SLOTSHIM_YIELDED_PYTHONCAPI_COMPAT(name) slotshim_##name
#  define SLOTSHIM_YIELDED_(name) name
#endif

#endif

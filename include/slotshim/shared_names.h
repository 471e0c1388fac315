/* The functions that pythoncapi_compat.h may define too. base.h includes this.
 *
 * SLOTSHIM_SHARED_NAME(name) is slotshim's function. If that header comes later, its definition
 * must compile all the same, and whether it has one depends on the age of the copy.
 */
#ifndef SLOTSHIM_SHARED_NAMES_H
#define SLOTSHIM_SHARED_NAMES_H

#if defined(PYTHONCAPI_COMPAT) || !SLOTSHIM_NEEDED(15, 15)
#  define SLOTSHIM_SHARED_NAME(name) slotshim_##name
#else
/* The other header's include guard chooses between the next macro and SLOTSHIM_NAME_. */
#  define SLOTSHIM_SHARED_NAME(name) SLOTSHIM_PASTE(SLOTSHIM_NAME_, PYTHONCAPI_COMPAT)(name)
#  define SLOTSHIM_NAME_PYTHONCAPI_COMPAT(name) slotshim_##name
#  ifdef __GNUC__
#    define SLOTSHIM_NAME_(name) slotshim_shared_##name
#    include "spare_names.h"
#  else
/* Other compilers leave the name to that header from there on. */
#    define SLOTSHIM_NAME_(name) name
#  endif
#endif

/* The same, for a name that pythoncapi_compat.h defines for the full API only. */
#if defined(Py_LIMITED_API) && !defined(__GNUC__)
#  define SLOTSHIM_SHARED_FULL_NAME(name) slotshim_##name
#else
#  define SLOTSHIM_SHARED_FULL_NAME(name) SLOTSHIM_SHARED_NAME(name)
#endif

#endif

/* Lets pythoncapi_compat.h, or the program itself, define a function that slotshim supplies.
 * README.md explains the method. The headers in ../generated apply it to each name. */
#ifndef SLOTSHIM_INTEROP_FUNCTIONS_H
#define SLOTSHIM_INTEROP_FUNCTIONS_H

#include "../base.h"

/* Expands to slotshim_<name> until pythoncapi_compat.h begins, then to SLOTSHIM_SHARED_(name). */
#define SLOTSHIM_SHARED(name) SLOTSHIM_PASTE(SLOTSHIM_SHARED_, PYTHONCAPI_COMPAT)(name)
#define SLOTSHIM_SHARED_PYTHONCAPI_COMPAT(name) slotshim_##name

#ifndef __GNUC__
#  define SLOTSHIM_SHARED_(name) name
#elif SLOTSHIM_NEEDED(15, 15)
#  define SLOTSHIM_SHARED_(name) slotshim_shared_##name

/* The rest uses compiler extensions on purpose, so silence the warnings about them. */
#  pragma GCC system_header

/* Defines a function that may be defined again. In C++, a global function may take a name that a
 * using-directive provides. In C, a function may replace one that is `gnu_inline`. */
#  ifdef __cplusplus
namespace slotshim_spares {}
using namespace slotshim_spares;
#    define SLOTSHIM_REPLACEABLE(function) \
        extern "C++" { namespace slotshim_spares { static inline function } }
#  else
#    define SLOTSHIM_REPLACEABLE(function) SLOTSHIM_DEFAULT function
#  endif

#  define SLOTSHIM_QUOTE(text) #text
#  define SLOTSHIM_SHARE(result, name, parameters, body)                      \
      SLOTSHIM_SAVE(SLOTSHIM_QUOTE(slotshim_shared_##name))                   \
      SLOTSHIM_REPLACEABLE(result slotshim_spare_##name parameters { body; }) \
      static inline result slotshim_shared_##name parameters { body; }

/* The expansion of the macro slotshim_shared_name. It undefines that macro, so that later uses name
 * the function. */
#  define SLOTSHIM_SPARE(name) \
      SLOTSHIM_RESTORE(SLOTSHIM_QUOTE(slotshim_shared_##name)) slotshim_spare_##name
#endif

#endif

/* Lets pythoncapi_compat.h, or the program itself, define a function that slotshim supplies.
 * README.md explains the method. Each header in ../generated includes this, and lists the names.
 */
#ifdef __GNUC__
/* This file is made of compiler extensions, so the warnings about them say nothing. */
#  pragma GCC system_header
#endif

#if !defined(SLOTSHIM_INTEROP_FUNCTIONS_H) && SLOTSHIM_NEEDED(15, 15)
#  define SLOTSHIM_INTEROP_FUNCTIONS_H

/* Defines a function that may be defined again. In C++, a global function may take a name that a
 * using-directive provides. In C, a function may replace one that is `gnu_inline`. */
#  if defined(__GNUC__) && defined(__cplusplus)
namespace slotshim_spares {}
using namespace slotshim_spares;
#    define SLOTSHIM_REPLACEABLE(result, name, parameters, body) \
        extern "C++" { namespace slotshim_spares { static inline result name parameters { body; } } }
#  elif defined(__GNUC__)
#    define SLOTSHIM_REPLACEABLE(result, name, parameters, body) \
        SLOTSHIM_DEFAULT result name parameters { body; }
#  endif

#  define SLOTSHIM_QUOTE(text) #text
#  define SLOTSHIM_DEFINE_OWN(result, name, parameters, body) \
      SLOTSHIM_REPLACEABLE(result, slotshim_own_##name, parameters, body)
#  define SLOTSHIM_DEFINE_SPARE(result, name, parameters, body) \
      SLOTSHIM_SAVE(SLOTSHIM_QUOTE(slotshim_##name))            \
      SLOTSHIM_REPLACEABLE(result, slotshim_spare_##name, parameters, body)

/* Pasting the other header's include guard chooses the first macro of a pair until that header
 * begins, and the second from there on. */
#  define SLOTSHIM_SHARED_PYTHONCAPI_COMPAT(usual, ours, spare) usual
#  define SLOTSHIM_SHARED_(usual, ours, spare) SLOTSHIM_RESTORE(#ours) spare
#  define SLOTSHIM_YIELD_PYTHONCAPI_COMPAT(name) slotshim_##name
#  define SLOTSHIM_YIELD_(name) name
#endif

/* The rest depends on which headers have been included so far. */

#undef SLOTSHIM_OWN
#if defined(SLOTSHIM_H) && !defined(__cplusplus) && !defined(Py_LIMITED_API) \
    && !defined(SLOTSHIM_NO_STAND_INS)
#  define SLOTSHIM_OWN(name) slotshim_own_##name
#else
#  define SLOTSHIM_OWN(name) slotshim_##name
#endif

#undef SLOTSHIM_SHARED
#undef SLOTSHIM_YIELD
#ifdef PYTHONCAPI_COMPAT
#  define SLOTSHIM_SHARED(name, usual) usual
#  define SLOTSHIM_YIELD(name) slotshim_##name
#else
#  define SLOTSHIM_SHARED(name, usual) \
      SLOTSHIM_PASTE(SLOTSHIM_SHARED_, PYTHONCAPI_COMPAT)(usual, slotshim_##name, slotshim_spare_##name)
#  define SLOTSHIM_YIELD(name) SLOTSHIM_PASTE(SLOTSHIM_YIELD_, PYTHONCAPI_COMPAT)(name)
#endif

#undef SLOTSHIM_YIELD_IF_FULL
#ifdef Py_LIMITED_API
#  define SLOTSHIM_YIELD_IF_FULL(name) slotshim_##name
#else
#  define SLOTSHIM_YIELD_IF_FULL(name) SLOTSHIM_YIELD(name)
#endif

/* The structs for an int's digits, which pythoncapi_compat.h may define too. */
#ifndef SLOTSHIM_INTEROP_DIGITS_H
#define SLOTSHIM_INTEROP_DIGITS_H

#include "../base.h"

#if PY_VERSION_HEX < 0x030E0000 && !defined(Py_LIMITED_API)

/* A struct cannot be defined twice. A copy of pythoncapi_compat.h that has these structs defines
 * _PyLong_SetSignAndDigitCount just before them. From there on, the names of the structs and of
 * their functions refer to that header's. */
#  if defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)
#    define SLOTSHIM_DIGITS(name) name
#    pragma push_macro("SLOTSHIM_DIGITS")
#    undef SLOTSHIM_DIGITS
#    define _PyLong_SetSignAndDigitCount \
        SLOTSHIM_PASTE(SLOTSHIM_DIGITS_, PYTHONCAPI_COMPAT) _PyLong_SetSignAndDigitCount
#    define SLOTSHIM_DIGITS_PYTHONCAPI_COMPAT
#    define SLOTSHIM_DIGITS_ SLOTSHIM_RESTORE("SLOTSHIM_DIGITS")
#  endif
#  define SLOTSHIM_DIGITS(name) slotshim_##name

#  define PyLongLayout SLOTSHIM_DIGITS(PyLongLayout)
#  define PyLongExport SLOTSHIM_DIGITS(PyLongExport)
#  define PyLongWriter SLOTSHIM_DIGITS(PyLongWriter)
#  define slotshim_PyLong_GetNativeLayout SLOTSHIM_DIGITS(PyLong_GetNativeLayout)
#  define slotshim_PyLong_Export SLOTSHIM_DIGITS(PyLong_Export)
#  define slotshim_PyLong_FreeExport SLOTSHIM_DIGITS(PyLong_FreeExport)
#  define slotshim_PyLongWriter_Create SLOTSHIM_DIGITS(PyLongWriter_Create)
#  define slotshim_PyLongWriter_Discard SLOTSHIM_DIGITS(PyLongWriter_Discard)
#  define slotshim_PyLongWriter_Finish SLOTSHIM_DIGITS(PyLongWriter_Finish)

#endif

#endif

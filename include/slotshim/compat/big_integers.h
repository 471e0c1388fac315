/* An int of any size, as bytes and as digits. digit_types.h has the types. */
#ifndef SLOTSHIM_COMPAT_BIG_INTEGERS_H
#define SLOTSHIM_COMPAT_BIG_INTEGERS_H

#include "base.h"

#ifndef Py_ASNATIVEBYTES_DEFAULTS
#  define Py_ASNATIVEBYTES_DEFAULTS -1
#  define Py_ASNATIVEBYTES_BIG_ENDIAN 0
#  define Py_ASNATIVEBYTES_LITTLE_ENDIAN 1
#  define Py_ASNATIVEBYTES_NATIVE_ENDIAN 3
#  define Py_ASNATIVEBYTES_UNSIGNED_BUFFER 4
#  define Py_ASNATIVEBYTES_REJECT_NEGATIVE 8
#  define Py_ASNATIVEBYTES_ALLOW_INDEX 16
#endif

#if SLOTSHIM_NEEDED(13, 14)
#  undef PyLong_AsNativeBytes
#  define PyLong_AsNativeBytes slotshim_PyLong_AsNativeBytes
#  undef PyLong_FromNativeBytes
#  define PyLong_FromNativeBytes slotshim_PyLong_FromNativeBytes
#  undef PyLong_FromUnsignedNativeBytes
#  define PyLong_FromUnsignedNativeBytes slotshim_PyLong_FromUnsignedNativeBytes
#endif

#if SLOTSHIM_NEEDED(14, 15)
#  undef PyLong_GetNativeLayout
#  define PyLong_GetNativeLayout slotshim_PyLong_GetNativeLayout
#  undef PyLong_Export
#  define PyLong_Export slotshim_PyLong_Export
#  undef PyLong_FreeExport
#  define PyLong_FreeExport slotshim_PyLong_FreeExport
#  undef PyLongWriter_Create
#  define PyLongWriter_Create slotshim_PyLongWriter_Create
#  undef PyLongWriter_Finish
#  define PyLongWriter_Finish slotshim_PyLongWriter_Finish
#  undef PyLongWriter_Discard
#  define PyLongWriter_Discard slotshim_PyLongWriter_Discard
#endif

#endif

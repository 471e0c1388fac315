/* PyMemberDef and its constants, which Python.h has had since 3.12. */
#ifndef SLOTSHIM_MEMBERS_H
#define SLOTSHIM_MEMBERS_H

#include "base.h"

#if PY_VERSION_HEX < 0x030C0000

/* structmember.h would take names such as T_INT and READONLY from the program. */
#  ifndef Py_STRUCTMEMBER_H
#    include <stddef.h>

struct PyMemberDef {
    const char *name;
    int type;
    Py_ssize_t offset;
    int flags;
    const char *doc;
};
#    if PY_VERSION_HEX < 0x030B0000
typedef struct PyMemberDef PyMemberDef;
#    endif

/* The program may still include structmember.h. Its struct stands between its include guard and
 * its T_SHORT, and for just that stretch the name means something else. */
#    define PyMemberDef SLOTSHIM_PASTE(SLOTSHIM_GUARD_, Py_STRUCTMEMBER_H)()
#    define SLOTSHIM_GUARD_Py_STRUCTMEMBER_H() PyMemberDef
#    define SLOTSHIM_GUARD_() SLOTSHIM_PASTE(SLOTSHIM_MARK_, T_SHORT)()
#    define SLOTSHIM_MARK_T_SHORT() SlotShim_SecondMemberDef
#    define SLOTSHIM_MARK_0() PyMemberDef
#  endif

/* pythoncapi_compat.h repeats these, which is allowed while both spell the values alike. */
#  ifndef Py_T_SHORT
#    define Py_T_SHORT 0
#    define Py_T_INT 1
#    define Py_T_LONG 2
#    define Py_T_FLOAT 3
#    define Py_T_DOUBLE 4
#    define Py_T_STRING 5
#    define Py_T_CHAR 7
#    define Py_T_BYTE 8
#    define Py_T_UBYTE 9
#    define Py_T_USHORT 10
#    define Py_T_UINT 11
#    define Py_T_ULONG 12
#    define Py_T_STRING_INPLACE 13
#    define Py_T_BOOL 14
#    define Py_T_OBJECT_EX 16
#    define Py_T_LONGLONG 17
#    define Py_T_ULONGLONG 18
#    define Py_T_PYSSIZET 19
#    define Py_READONLY 1
#    define Py_AUDIT_READ 2
#  endif
#  define Py_RELATIVE_OFFSET 8

#endif

#endif

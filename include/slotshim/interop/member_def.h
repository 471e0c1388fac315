/* PyMemberDef and its two functions, so that structmember.h may still be included afterwards. */
#ifndef SLOTSHIM_INTEROP_MEMBER_DEF_H
#define SLOTSHIM_INTEROP_MEMBER_DEF_H

#include "../base.h"
#include "member_constants.h"

#if PY_VERSION_HEX < 0x030C0000 && !defined(Py_STRUCTMEMBER_H)
#  include <stddef.h>

struct PyMemberDef {
    const char *name;
    int type;
    Py_ssize_t offset;
    int flags;
    const char *doc;
};
#  if PY_VERSION_HEX < 0x030B0000
typedef struct PyMemberDef PyMemberDef;
#  endif

SLOTSHIM_BEGIN_C
PyAPI_FUNC(PyObject *) PyMember_GetOne(const char *, PyMemberDef *);
PyAPI_FUNC(int) PyMember_SetOne(char *, PyMemberDef *, PyObject *);
SLOTSHIM_END_C

/* The program may still include structmember.h, which defines the struct between its include guard
 * and T_SHORT. For just those lines, PyMemberDef expands to another name. */
#  define PyMemberDef SLOTSHIM_PASTE(SLOTSHIM_GUARD_, Py_STRUCTMEMBER_H)()
#  define SLOTSHIM_GUARD_Py_STRUCTMEMBER_H() PyMemberDef
#  define SLOTSHIM_GUARD_() SLOTSHIM_PASTE(SLOTSHIM_MARK_, T_SHORT)()
#  define SLOTSHIM_MARK_T_SHORT() SlotShim_SecondMemberDef
#  define SLOTSHIM_MARK_0() PyMemberDef

/* A later structmember.h declares both functions. Its include guard selects the second name. */
#  define slotshim_PyMember_GetOne SLOTSHIM_MEMBER(slotshim_PyMember_GetOne, SLOTSHIM_LATE_GET)
#  define slotshim_PyMember_SetOne SLOTSHIM_MEMBER(slotshim_PyMember_SetOne, SLOTSHIM_LATE_SET)
#  define SLOTSHIM_MEMBER(ours, late) SLOTSHIM_PASTE(SLOTSHIM_MEMBER_, Py_STRUCTMEMBER_H)(ours, late)
#  define SLOTSHIM_MEMBER_Py_STRUCTMEMBER_H(ours, late) ours
#  define SLOTSHIM_MEMBER_(ours, late) late()
#  ifdef __GNUC__
/* The first expansion is that declaration. It gets an unused name, and makes later uses call
 * slotshim's function. */
#    define SLOTSHIM_LATE_GET() slotshim_PyMember_GetOne
#    define SLOTSHIM_LATE_SET() slotshim_PyMember_SetOne
#    pragma push_macro("SLOTSHIM_LATE_GET")
#    pragma push_macro("SLOTSHIM_LATE_SET")
#    undef SLOTSHIM_LATE_GET
#    undef SLOTSHIM_LATE_SET
#    define SLOTSHIM_LATE_GET() \
        SLOTSHIM_WITHDRAW_MEMBER_MACROS SLOTSHIM_RESTORE("SLOTSHIM_LATE_GET") slotshim_unused_get
#    define SLOTSHIM_LATE_SET() SLOTSHIM_RESTORE("SLOTSHIM_LATE_SET") slotshim_unused_set
#  else
/* Other compilers fall back on CPython's functions. */
#    define SLOTSHIM_LATE_GET() PyMember_GetOne
#    define SLOTSHIM_LATE_SET() PyMember_SetOne
#  endif
#endif

#endif

/* PyMemberDef, which Python.h has had since 3.12, and the functions that take one. */
#ifndef SLOTSHIM_MEMBERS_H
#define SLOTSHIM_MEMBERS_H

#include "base.h"
#include "member_constants.h"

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

SLOTSHIM_BEGIN_C
PyAPI_FUNC(PyObject *) PyMember_GetOne(const char *, PyMemberDef *);
PyAPI_FUNC(int) PyMember_SetOne(char *, PyMemberDef *, PyObject *);
SLOTSHIM_END_C

/* The program may still include structmember.h. Its struct stands between its include guard and
 * its T_SHORT, and for just that stretch the name means something else. */
#    define PyMemberDef SLOTSHIM_PASTE(SLOTSHIM_GUARD_, Py_STRUCTMEMBER_H)()
#    define SLOTSHIM_GUARD_Py_STRUCTMEMBER_H() PyMemberDef
#    define SLOTSHIM_GUARD_() SLOTSHIM_PASTE(SLOTSHIM_MARK_, T_SHORT)()
#    define SLOTSHIM_MARK_T_SHORT() SlotShim_SecondMemberDef
#    define SLOTSHIM_MARK_0() PyMemberDef
#  endif

#  define Py_RELATIVE_OFFSET 8

#endif

#if SLOTSHIM_NEEDED(12, 12)

/* python3.dll lacks both functions before 3.10, so the library finds them when it runs. */
#  if defined(_WIN32) && SLOTSHIM_NEEDED(8, 10)
#    define SLOTSHIM_READ_MEMBER slotshim_read_member
#    define SLOTSHIM_WRITE_MEMBER slotshim_write_member
#  else
#    define SLOTSHIM_READ_MEMBER PyMember_GetOne
#    define SLOTSHIM_WRITE_MEMBER PyMember_SetOne
#  endif

/* Only a class's constructor can resolve a relative offset. Before 3.12, the interpreter would take
 * it for an absolute one. */
static inline int
slotshim_check_member(const PyMemberDef *member, const char *function)
{
    if (member->flags & Py_RELATIVE_OFFSET) {
        PyErr_Format(PyExc_SystemError,
                     "%s used with Py_RELATIVE_OFFSET; take the member from the class's "
                     "Py_tp_members slot, where its offset is resolved", function);
        return -1;
    }
    return 0;
}

static inline PyObject *
slotshim_get_member(const char *obj, PyMemberDef *member)
{
    if (slotshim_check_member(member, "PyMember_GetOne") < 0) {
        return SLOTSHIM_NULL;
    }
    return SLOTSHIM_READ_MEMBER(obj, member);
}

static inline int
slotshim_set_member(char *obj, PyMemberDef *member, PyObject *value)
{
    if (slotshim_check_member(member, "PyMember_SetOne") < 0) {
        return -1;
    }
    return SLOTSHIM_WRITE_MEMBER(obj, member, value);
}

static inline PyObject *
slotshim_describe_member(PyTypeObject *cls, PyMemberDef *member)
{
    if (slotshim_check_member(member, "PyDescr_NewMember") < 0) {
        return SLOTSHIM_NULL;
    }
    return PyDescr_NewMember(cls, member);
}

#  define PyDescr_NewMember slotshim_describe_member

#  if PY_VERSION_HEX >= 0x030C0000 || defined(Py_STRUCTMEMBER_H)
#    define PyMember_GetOne slotshim_get_member
#    define PyMember_SetOne slotshim_set_member
#  else
/* structmember.h may still come and declare both. Its include guard chooses the second name. */
#    define PyMember_GetOne \
        SLOTSHIM_PASTE(SLOTSHIM_MEMBER_, Py_STRUCTMEMBER_H)(slotshim_get_member, SLOTSHIM_LATE_GET)
#    define PyMember_SetOne \
        SLOTSHIM_PASTE(SLOTSHIM_MEMBER_, Py_STRUCTMEMBER_H)(slotshim_set_member, SLOTSHIM_LATE_SET)
#    define SLOTSHIM_MEMBER_Py_STRUCTMEMBER_H(ours, late) ours
#    define SLOTSHIM_MEMBER_(ours, late) late()
#    ifdef __GNUC__
/* The first expansion is that declaration. It gets an unused name, and makes the rest ours. */
#      define SLOTSHIM_LATE_GET() slotshim_get_member
#      define SLOTSHIM_LATE_SET() slotshim_set_member
#      pragma push_macro("SLOTSHIM_LATE_GET")
#      pragma push_macro("SLOTSHIM_LATE_SET")
#      undef SLOTSHIM_LATE_GET
#      undef SLOTSHIM_LATE_SET
#      define SLOTSHIM_LATE_GET() \
          SLOTSHIM_WITHDRAW_MEMBER_MACROS SLOTSHIM_RESTORE("SLOTSHIM_LATE_GET") slotshim_unused_get
#      define SLOTSHIM_LATE_SET() SLOTSHIM_RESTORE("SLOTSHIM_LATE_SET") slotshim_unused_set
#    else
/* Other compilers go back to CPython's functions. */
#      define SLOTSHIM_LATE_GET() PyMember_GetOne
#      define SLOTSHIM_LATE_SET() PyMember_SetOne
#    endif
#  endif

#endif

#endif

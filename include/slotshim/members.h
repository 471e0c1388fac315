/* Members with a relative offset, which Python.h has had since 3.12. */
#ifndef SLOTSHIM_MEMBERS_H
#define SLOTSHIM_MEMBERS_H

#include "base.h"
#include "interop/member_def.h"

#if PY_VERSION_HEX < 0x030C0000
#  define Py_RELATIVE_OFFSET 8
#endif

#if SLOTSHIM_NEEDED(12, 12)

/* python3.dll lacks both functions before 3.10, so the library looks them up at run time. */
#  if defined(_WIN32) && SLOTSHIM_NEEDED(8, 10)
#    define SLOTSHIM_READ_MEMBER slotshim_read_member
#    define SLOTSHIM_WRITE_MEMBER slotshim_write_member
#  else
#    define SLOTSHIM_READ_MEMBER PyMember_GetOne
#    define SLOTSHIM_WRITE_MEMBER PyMember_SetOne
#  endif

/* A relative offset is resolved only when a class is created. Before 3.12, the interpreter would
 * mistake an unresolved one for an absolute offset. */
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
slotshim_PyMember_GetOne(const char *obj, PyMemberDef *member)
{
    if (slotshim_check_member(member, "PyMember_GetOne") < 0) {
        return SLOTSHIM_NULL;
    }
    return SLOTSHIM_READ_MEMBER(obj, member);
}

static inline int
slotshim_PyMember_SetOne(char *obj, PyMemberDef *member, PyObject *value)
{
    if (slotshim_check_member(member, "PyMember_SetOne") < 0) {
        return -1;
    }
    return SLOTSHIM_WRITE_MEMBER(obj, member, value);
}

static inline PyObject *
slotshim_PyDescr_NewMember(PyTypeObject *cls, PyMemberDef *member)
{
    if (slotshim_check_member(member, "PyDescr_NewMember") < 0) {
        return SLOTSHIM_NULL;
    }
    return PyDescr_NewMember(cls, member);
}

#endif

#endif

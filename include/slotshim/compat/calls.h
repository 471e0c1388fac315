/* The vectorcall protocol. */
#ifndef SLOTSHIM_COMPAT_CALLS_H
#define SLOTSHIM_COMPAT_CALLS_H

#include "base.h"

#ifndef Py_TPFLAGS_HAVE_VECTORCALL
#  define Py_TPFLAGS_HAVE_VECTORCALL (1UL << 11)
#endif

#ifndef PY_VECTORCALL_ARGUMENTS_OFFSET
#  define PY_VECTORCALL_ARGUMENTS_OFFSET (~(SIZE_MAX >> 1))
#endif

#if SLOTSHIM_NEEDED(8, 12)
SLOTSHIM_BEGIN_C
typedef PyObject *(*vectorcallfunc)(PyObject *callable, PyObject *const *args, size_t nargsf,
                                    PyObject *kwnames);
SLOTSHIM_END_C

static inline Py_ssize_t
slotshim_PyVectorcall_NARGS(size_t nargsf)
{
    return SLOTSHIM_CAST(Py_ssize_t, nargsf & (SIZE_MAX >> 1));
}
#  undef PyVectorcall_NARGS
#  define PyVectorcall_NARGS slotshim_PyVectorcall_NARGS
#  undef PyVectorcall_Call
#  define PyVectorcall_Call slotshim_PyVectorcall_Call
#endif

#if SLOTSHIM_NEEDED(9, 12)
#  undef PyObject_Vectorcall
#  define PyObject_Vectorcall slotshim_PyObject_Vectorcall
#  undef PyObject_VectorcallMethod
#  define PyObject_VectorcallMethod slotshim_PyObject_VectorcallMethod
#endif

#endif

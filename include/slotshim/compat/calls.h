/* The calling conventions of methods, and the vectorcall protocol. */
#ifndef SLOTSHIM_COMPAT_CALLS_H
#define SLOTSHIM_COMPAT_CALLS_H

#include "types.h"

/* Every supported version has this convention, although its limited API may not. */
#ifndef METH_FASTCALL
#  define METH_FASTCALL 0x0080
#endif

/* On 3.8 the library emulates this one. */
#ifndef METH_METHOD
#  define METH_METHOD 0x0200
#endif

#ifndef Py_TPFLAGS_HAVE_VECTORCALL
#  define Py_TPFLAGS_HAVE_VECTORCALL (1UL << 11)
#endif

#ifndef PY_VECTORCALL_ARGUMENTS_OFFSET
#  define PY_VECTORCALL_ARGUMENTS_OFFSET (~(SIZE_MAX >> 1))
#endif

#ifndef PyCFunction_CheckExact
#  define PyCFunction_CheckExact(op) (Py_TYPE(op) == &PyCFunction_Type)
#endif

SLOTSHIM_BEGIN_C

#if PY_VERSION_HEX < 0x030D0000
typedef PyObject *(*PyCFunctionFast)(PyObject *self, PyObject *const *args, Py_ssize_t nargs);
typedef PyObject *(*PyCFunctionFastWithKeywords)(PyObject *self, PyObject *const *args,
                                                 Py_ssize_t nargs, PyObject *kwnames);
#endif

/* The headers of 3.9 to 3.13 have this type with an unsigned count. */
#if PY_VERSION_HEX < 0x030E0000
typedef PyObject *(*slotshim_PyCMethod)(PyObject *self, PyTypeObject *cls, PyObject *const *args,
                                        Py_ssize_t nargs, PyObject *kwnames);
#  define PyCMethod slotshim_PyCMethod
#endif

#if SLOTSHIM_NEEDED(8, 12)
typedef PyObject *(*vectorcallfunc)(PyObject *callable, PyObject *const *args, size_t nargsf,
                                    PyObject *kwnames);
#endif

#if SLOTSHIM_NEEDED(15, 15)
static inline Py_ssize_t
slotshim_PyVectorcall_NARGS(size_t nargsf)
{
    return SLOTSHIM_CAST(Py_ssize_t, nargsf & (SIZE_MAX >> 1));
}

static inline PyObject *
slotshim_PyCFunction_NewEx(PyMethodDef *method, PyObject *self, PyObject *module)
{
    return slotshim_PyCMethod_New(method, self, module, SLOTSHIM_NULL);
}
#endif

SLOTSHIM_END_C

#endif

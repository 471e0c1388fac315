/* The calling conventions of methods, and functions that are made from a PyMethodDef. */
#ifndef SLOTSHIM_COMPAT_METHODS_H
#define SLOTSHIM_COMPAT_METHODS_H

#include "base.h"

/* Every supported version has this convention, although its limited API may not. */
#ifndef METH_FASTCALL
#  define METH_FASTCALL 0x0080
#endif

/* On 3.8 the library emulates this one. */
#ifndef METH_METHOD
#  define METH_METHOD 0x0200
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

SLOTSHIM_END_C

#ifndef PyCFunction_CheckExact
#  define PyCFunction_CheckExact(op) (Py_TYPE(op) == &PyCFunction_Type)
#endif

#if SLOTSHIM_NEEDED(9, 9)
#  undef PyCMethod_New
#  define PyCMethod_New slotshim_PyCMethod_New

/* 3.8's own three would ignore METH_METHOD, and make something whose call crashes. */
static inline PyObject *
slotshim_PyCFunction_NewEx(PyMethodDef *method, PyObject *self, PyObject *module)
{
    return slotshim_PyCMethod_New(method, self, module, SLOTSHIM_NULL);
}
#  undef PyCFunction_NewEx
#  define PyCFunction_NewEx slotshim_PyCFunction_NewEx
#  undef PyDescr_NewMethod
#  define PyDescr_NewMethod slotshim_PyDescr_NewMethod
#  undef PyDescr_NewClassMethod
#  define PyDescr_NewClassMethod slotshim_PyDescr_NewClassMethod
#endif

#endif

/* An instance's class, its dict, its finalizer, and what the collector knows about it. */
#ifndef SLOTSHIM_COMPAT_INSTANCES_H
#define SLOTSHIM_COMPAT_INSTANCES_H

#include "base.h"

/* A call takes a pointer to any object's struct, and the name alone is the function. */
#if SLOTSHIM_NEEDED(11, 15)
SLOTSHIM_BEGIN_C
static inline int
slotshim_Py_IS_TYPE(PyObject *obj, PyTypeObject *cls)
{
    return Py_TYPE(obj) == cls;
}
SLOTSHIM_END_C
#  define slotshim_Py_IS_TYPE(obj, cls) slotshim_Py_IS_TYPE(_PyObject_CAST(obj), cls)
#  undef Py_IS_TYPE
#  define Py_IS_TYPE slotshim_Py_IS_TYPE
#endif

/* On Windows, 3.9's python3.dll lacks these. */
#if SLOTSHIM_NEEDED(9, 10)
#  undef PyObject_GC_IsTracked
#  define PyObject_GC_IsTracked slotshim_PyObject_GC_IsTracked
#  undef PyObject_GC_IsFinalized
#  define PyObject_GC_IsFinalized slotshim_PyObject_GC_IsFinalized
#endif

#if SLOTSHIM_NEEDED(8, 10)
#  undef PyObject_GenericGetDict
#  define PyObject_GenericGetDict slotshim_PyObject_GenericGetDict
#endif

#if SLOTSHIM_NEEDED(8, 15)
#  undef PyObject_CallFinalizerFromDealloc
#  define PyObject_CallFinalizerFromDealloc slotshim_PyObject_CallFinalizerFromDealloc
#endif

#endif

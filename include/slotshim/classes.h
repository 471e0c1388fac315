/* Class flags, and access to type data. */
#ifndef SLOTSHIM_CLASSES_H
#define SLOTSHIM_CLASSES_H

#include "base.h"
#include "interop/cython.h"

/* CPython's ALIGNOF_MAX_ALIGN_T. Compilers for Windows and for i386 disagree on max_align_t. */
#if defined(_WIN32) || (defined(__i386__) && defined(__linux__) && !defined(__GLIBC__))
#  define SLOTSHIM_ALIGN 8
#elif defined(__i386__) && defined(__OpenBSD__)
#  define SLOTSHIM_ALIGN 8
#elif defined(__i386__) && !defined(__FreeBSD__) && !defined(__NetBSD__)
#  define SLOTSHIM_ALIGN 16
#else
#  define SLOTSHIM_ALIGN __alignof__(long double)
#endif

/* In tp_traverse, visits the instance's type. 3.8 does that itself for a Python subclass. */
#if SLOTSHIM_NEEDED(9, 9)
#  define SlotShim_VISIT_TYPE(self)                       \
      do {                                                \
          PyObject *slotshim_self = _PyObject_CAST(self); \
          if (slotshim_must_visit_type(slotshim_self)) {  \
              Py_VISIT(Py_TYPE(slotshim_self));           \
          }                                               \
      } while (0)
#elif SLOTSHIM_ACTIVE
#  define SlotShim_VISIT_TYPE(self) Py_VISIT(Py_TYPE(_PyObject_CAST(self)))
#else
#  define SlotShim_VISIT_TYPE(self) Py_VISIT(Py_TYPE(SLOTSHIM_CAST(PyObject *, self)))
#endif

/* Use this at the end of tp_dealloc, in place of Py_DECREF(cls). 3.8 and early releases of 3.9
 * still read a Python subclass after its base's tp_dealloc returns, so on those the last reference
 * to the class is left for the next garbage collection to release. */
#if SLOTSHIM_NEEDED(10, 10)
static inline void
slotshim_release_later(PyObject *cls)
{
    PyObject *type, *value, *traceback, *cycle;
    const char *version = Py_GetVersion();
    /* Of the supported versions, only "3.8." and "3.9." have both. */
    if (version[0] != '3' || version[3] != '.') {
        Py_DecRef(cls);
        return;
    }
    PyErr_Fetch(&type, &value, &traceback);
    cycle = PyList_New(2);
    PyErr_Restore(type, value, traceback);
    /* If the list cannot be allocated, the class leaks. */
    if (cycle) {
        PyList_SetItem(cycle, 0, cls);
        PyList_SetItem(cycle, 1, cycle);
    }
}
#  define SlotShim_RELEASE_TYPE(cls)                    \
      do {                                              \
          PyObject *slotshim_cls = _PyObject_CAST(cls); \
          if (Py_REFCNT(slotshim_cls) == 1) {           \
              slotshim_release_later(slotshim_cls);     \
          }                                             \
          else {                                        \
              Py_DECREF(slotshim_cls);                  \
          }                                             \
      } while (0)
#else
#  define SlotShim_RELEASE_TYPE(cls) Py_DECREF(SLOTSHIM_CAST(PyObject *, cls))
#endif

#if SLOTSHIM_NEEDED(12, 12)
#  ifdef Py_LIMITED_API
#    define PyObject_GetTypeData slotshim_PyObject_GetTypeData
#    define PyObject_GetTypeData_DuringGC slotshim_PyObject_GetTypeData_DuringGC
#  else
static inline void *
slotshim_inline_GetTypeData_DuringGC(PyObject *obj, PyTypeObject *cls)
{
    const size_t mask = SLOTSHIM_ALIGN - 1;
    if (!obj || !cls || !cls->tp_base) {
        return SLOTSHIM_NULL;
    }
    return SLOTSHIM_CAST(char *, obj)
           + ((SLOTSHIM_CAST(size_t, cls->tp_base->tp_basicsize) + mask) & ~mask);
}

static inline void *
slotshim_inline_GetTypeData(PyObject *obj, PyTypeObject *cls)
{
    if (!obj || !cls || !cls->tp_base) {
        return slotshim_PyObject_GetTypeData(obj, cls); /* sets the exception */
    }
    return slotshim_inline_GetTypeData_DuringGC(obj, cls);
}
#    define PyObject_GetTypeData slotshim_inline_GetTypeData
#    define PyObject_GetTypeData_DuringGC slotshim_inline_GetTypeData_DuringGC
#  endif
/* These implement PyObject_GC_New and PyObject_GC_NewVar. */
#  define _PyObject_GC_New slotshim_gc_new
#  define _PyObject_GC_NewVar slotshim_gc_new_var
#elif SLOTSHIM_NEEDED(15, 15)
#  define PyObject_GetTypeData_DuringGC PyObject_GetTypeData
#endif

#if SLOTSHIM_NEEDED(14, 14)
#  define Py_TP_USE_SPEC NULL
#endif

#if SLOTSHIM_NEEDED(15, 15)
#  ifndef Py_TPFLAGS_MANAGED_WEAKREF
#    define Py_TPFLAGS_MANAGED_WEAKREF (1 << 3)
#  endif
#  ifndef Py_TPFLAGS_MANAGED_DICT
#    define Py_TPFLAGS_MANAGED_DICT (1 << 4)
#  endif
#  ifndef Py_TPFLAGS_DISALLOW_INSTANTIATION
#    define Py_TPFLAGS_DISALLOW_INSTANTIATION (1UL << 7)
#  endif
#  ifndef Py_TPFLAGS_IMMUTABLETYPE
#    define Py_TPFLAGS_IMMUTABLETYPE (1UL << 8)
#  endif
#  ifndef Py_TPFLAGS_ITEMS_AT_END
#    define Py_TPFLAGS_ITEMS_AT_END (1UL << 23)
#  endif
#endif

#endif

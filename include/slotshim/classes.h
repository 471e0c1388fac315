/* Creating classes, and reaching their data, modules and tokens. */
#ifndef SLOTSHIM_CLASSES_H
#define SLOTSHIM_CLASSES_H

#include "base.h"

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

#if SLOTSHIM_NEEDED(9, 10)
#  define PyType_GetModule slotshim_PyType_GetModule
#  define PyType_GetModuleState slotshim_PyType_GetModuleState
#endif

/* What a Py_am_send function returns. Cython's output declares these constants itself, after it
 * has defined CYTHON_FUTURE_DIVISION; from there on the names are its own. */
#if SLOTSHIM_NEEDED(10, 10)
typedef enum { SlotShim_PYGEN_ERROR = -1, SlotShim_PYGEN_RETURN, SlotShim_PYGEN_NEXT } PySendResult;
#  define PYGEN_ERROR SLOTSHIM_PASTE(SLOTSHIM_SEND_, CYTHON_FUTURE_DIVISION)(PYGEN_ERROR)
#  define PYGEN_RETURN SLOTSHIM_PASTE(SLOTSHIM_SEND_, CYTHON_FUTURE_DIVISION)(PYGEN_RETURN)
#  define PYGEN_NEXT SLOTSHIM_PASTE(SLOTSHIM_SEND_, CYTHON_FUTURE_DIVISION)(PYGEN_NEXT)
#  define SLOTSHIM_SEND_CYTHON_FUTURE_DIVISION(name) SlotShim_##name
#  define SLOTSHIM_SEND_0(name) name
#  define SLOTSHIM_SEND_1(name) name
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
        return slotshim_PyObject_GetTypeData(obj, cls); /* raises */
    }
    return slotshim_inline_GetTypeData_DuringGC(obj, cls);
}
#    define PyObject_GetTypeData slotshim_inline_GetTypeData
#    define PyObject_GetTypeData_DuringGC slotshim_inline_GetTypeData_DuringGC
#  endif
#  define PyType_GetTypeDataSize slotshim_PyType_GetTypeDataSize
#  define PyType_Ready slotshim_PyType_Ready
/* Behind PyObject_GC_New and PyObject_GC_NewVar. */
#  define _PyObject_GC_New slotshim_gc_new
#  define _PyObject_GC_NewVar slotshim_gc_new_var
#elif SLOTSHIM_NEEDED(15, 15)
#  define PyObject_GetTypeData_DuringGC PyObject_GetTypeData
#endif

#if SLOTSHIM_NEEDED(12, 15)
#  define PyObject_GetItemData slotshim_PyObject_GetItemData
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  define PyObject_VisitManagedDict SLOTSHIM_SHARED_FULL_NAME(PyObject_VisitManagedDict)
#  define PyObject_ClearManagedDict SLOTSHIM_SHARED_FULL_NAME(PyObject_ClearManagedDict)
#endif

#if SLOTSHIM_NEEDED(14, 14)
#  define Py_TP_USE_SPEC NULL
#  define PyType_GetBaseByToken slotshim_PyType_GetBaseByToken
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

#  define PyType_FromSpec slotshim_PyType_FromSpec
#  define PyType_FromSpecWithBases slotshim_PyType_FromSpecWithBases
#  define PyType_FromModuleAndSpec slotshim_PyType_FromModuleAndSpec
#  define PyType_FromMetaclass slotshim_PyType_FromMetaclass
#  define PyType_FromSlots slotshim_PyType_FromSlots
#  define PyType_GetSlot slotshim_PyType_GetSlot
#  define PyType_GetModuleByDef slotshim_PyType_GetModuleByDef
#  define PyType_GetModuleByToken slotshim_PyType_GetModuleByToken
#  define PyObject_GetItemData_DuringGC slotshim_PyObject_GetItemData_DuringGC
#  define PyType_GetBaseByToken_DuringGC slotshim_PyType_GetBaseByToken_DuringGC
#  define PyType_GetModule_DuringGC slotshim_PyType_GetModule_DuringGC
#  define PyType_GetModuleState_DuringGC slotshim_PyType_GetModuleState_DuringGC
#  define PyType_GetModuleByToken_DuringGC slotshim_PyType_GetModuleByToken_DuringGC
#endif

#endif

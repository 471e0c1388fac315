/* References, deallocation, calls, errors and the flags of classes. */
#ifndef SLOTSHIM_FULL_OBJECTS_H
#define SLOTSHIM_FULL_OBJECTS_H

#include "types.h"
#ifdef Py_LIMITED_API
#  include "../fields/counts.h"
#endif

#include <stdarg.h>

/* 3.8 and 3.9 have no `match` statement, and ignore both. */
#ifndef Py_TPFLAGS_SEQUENCE
#  define Py_TPFLAGS_SEQUENCE (1 << 5)
#  define Py_TPFLAGS_MAPPING (1 << 6)
#endif

/* Before 3.12, CPython's versions evaluate the variable twice. */
#if SLOTSHIM_NEEDED(12, 99)
#  ifdef __GNUC__
#    define SLOTSHIM_REPLACE(variable, value, release)                 \
        do {                                                           \
            __typeof__(variable) *slotshim_target = &(variable);       \
            PyObject *slotshim_was = _PyObject_CAST(*slotshim_target); \
            *slotshim_target = (value);                                \
            release(slotshim_was);                                     \
        } while (0)
#  else
#    define SLOTSHIM_REPLACE(variable, value, release)                  \
        do {                                                            \
            void *slotshim_target = &(variable);                        \
            PyObject *slotshim_was, *slotshim_now;                      \
            memcpy(&slotshim_was, slotshim_target, sizeof(PyObject *)); \
            slotshim_now = _PyObject_CAST(value);                       \
            memcpy(slotshim_target, &slotshim_now, sizeof(PyObject *)); \
            release(slotshim_was);                                      \
        } while (0)
#  endif
#  undef Py_SETREF
#  undef Py_XSETREF
#  define Py_SETREF(variable, value) SLOTSHIM_REPLACE(variable, value, Py_DECREF)
#  define Py_XSETREF(variable, value) SLOTSHIM_REPLACE(variable, value, Py_XDECREF)
#endif

SLOTSHIM_BEGIN_C

#if SLOTSHIM_NEEDED(14, 99)
/* Without the GIL, a flag in the shared count means that another thread may take a reference. */
static inline int
slotshim_PyUnstable_Object_IsUniquelyReferenced(PyObject *obj)
{
#  if !defined(Py_GIL_DISABLED)
    return Py_REFCNT(obj) == 1;
#  elif !defined(Py_LIMITED_API)
    return _Py_IsOwnedByCurrentThread(obj)
           && _Py_atomic_load_uint32_relaxed(&obj->ob_ref_local) == 1
           && _Py_atomic_load_ssize_relaxed(&obj->ob_ref_shared) == 0;
#  else
    if (SLOTSHIM_HAS_BIASED_COUNTS) {
        return slotshim_is_owner(obj) && SLOTSHIM_LOCAL_COUNT(obj) == 1
               && SLOTSHIM_SHARED_WORD(obj) == 0;
    }
    return slotshim_fields.count_mask ? Py_REFCNT(obj) == 1 : slotshim_is_unique(obj);
#  endif
}
#endif

#if SLOTSHIM_NEEDED(9, 99)
static inline PyObject *
slotshim_PyObject_CallMethodNoArgs(PyObject *obj, PyObject *name)
{
    return PyObject_VectorcallMethod(name, &obj, 1 | PY_VECTORCALL_ARGUMENTS_OFFSET, SLOTSHIM_NULL);
}

static inline PyObject *
slotshim_PyObject_CallMethodOneArg(PyObject *obj, PyObject *name, PyObject *arg)
{
    PyObject *args[2];
    args[0] = obj;
    args[1] = arg;
    return PyObject_VectorcallMethod(name, args, 2 | PY_VECTORCALL_ARGUMENTS_OFFSET, SLOTSHIM_NULL);
}
#endif

#if SLOTSHIM_NEEDED(13, 99)
/* If formatting fails, the error is reported without a message. */
static inline void
slotshim_PyErr_FormatUnraisable(const char *format, ...)
{
    va_list values;
    PyObject *type, *value, *traceback, *message;
    PyErr_Fetch(&type, &value, &traceback);
    va_start(values, format);
    message = format ? PyUnicode_FromFormatV(format, values) : SLOTSHIM_NULL;
    va_end(values);
    PyErr_Restore(type, value, traceback);
    slotshim_write_unraisable(message);
    Py_XDECREF(message);
}
#endif

/* CPython declares it only for free-threaded builds. */
#if defined(Py_LIMITED_API) || !defined(Py_GIL_DISABLED)
#  define PyUnstable_Module_SetGIL slotshim_PyUnstable_Module_SetGIL
#endif

#ifdef Py_LIMITED_API

/* The limited API of 3.8 and 3.9 has definitions of these that do not compile. */
#  undef Py_TRASHCAN_BEGIN
#  undef Py_TRASHCAN_END
#  define Py_TRASHCAN_BEGIN(obj, dealloc)                                                    \
      do {                                                                                   \
          const int slotshim_trash =                                                         \
              slotshim_trash_begin(_PyObject_CAST(obj), SLOTSHIM_CAST(destructor, dealloc)); \
          if (slotshim_trash < 0) {                                                          \
              break;                                                                         \
          }
#  define Py_TRASHCAN_END           \
          if (slotshim_trash) {     \
              slotshim_trash_end(); \
          }                         \
      } while (0);

#  define PyMethod_Type (*slotshim_method_class())
#  define PyFunction_Type (*slotshim_function_class())
#  define PyClassMethod_Type (*slotshim_classmethod_class())
#  define PyStaticMethod_Type (*slotshim_staticmethod_class())
#  define PyFunction_Check(obj) (Py_TYPE(obj) == slotshim_function_class())
#  define PyMethod_Check(obj) (Py_TYPE(obj) == slotshim_method_class())
#  define PyMethod_GET_FUNCTION(method) slotshim_PyMethod_Function(_PyObject_CAST(method))
#  define PyMethod_GET_SELF(method) slotshim_PyMethod_Self(_PyObject_CAST(method))
#  ifndef Py_MEMCPY
#    define Py_MEMCPY memcpy
#  endif
#  define PyErr_Warn(category, message) PyErr_WarnEx(category, message, 1)

/* Names of the full API that slotshim.h supplies only below floor 3.15. */
#  if !SLOTSHIM_NEEDED(15, 15)
#    define PyObject_CallOneArg slotshim_PyObject_CallOneArg
#    define PyObject_GetItemData slotshim_PyObject_GetItemData
#    define PyObject_GetItemData_DuringGC slotshim_PyObject_GetItemData_DuringGC
#    define PyObject_VisitManagedDict slotshim_PyObject_VisitManagedDict
#    define PyObject_ClearManagedDict slotshim_PyObject_ClearManagedDict
#    define PyFrame_GetBack slotshim_PyFrame_GetBack
#    define Py_TPFLAGS_MANAGED_WEAKREF (1 << 3)
#    define Py_TPFLAGS_MANAGED_DICT (1 << 4)
#  endif

#endif

SLOTSHIM_END_C

#endif

/* Replaces the limited API's macros that evaluate an argument twice in older headers and once in
 * 3.15's. A limited build gets these from slotshim.h, and a full one from slotshim_compat.h. */
#ifndef SLOTSHIM_SINGLE_EVALUATION_H
#define SLOTSHIM_SINGLE_EVALUATION_H

#include <string.h>

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#if PY_VERSION_HEX < 0x030C0000
#  undef Py_CLEAR
#  ifdef __GNUC__
#    define Py_CLEAR(op)                                              \
        do {                                                          \
            __typeof__(op) *slotshim_place = &(op);                   \
            PyObject *slotshim_old = _PyObject_CAST(*slotshim_place); \
            if (slotshim_old) {                                       \
                *slotshim_place = SLOTSHIM_NULL;                      \
                Py_DECREF(slotshim_old);                              \
            }                                                         \
        } while (0)
#  else
/* Sets a pointer to any object struct to NULL, and returns its old value. */
static inline PyObject *
slotshim_take(void *place)
{
    PyObject *old, *const nothing = SLOTSHIM_NULL;
    memcpy(&old, place, sizeof old);
    if (old) {
        memcpy(place, &nothing, sizeof nothing);
    }
    return old;
}
#    define Py_CLEAR(op) Py_XDECREF(slotshim_take(SLOTSHIM_CAST(void *, &(op))))
#  endif
#endif

/* Macros such as PyFloat_Check are built on this one. The abi3t mode has its own. */
#if PY_VERSION_HEX < 0x030A0000 && !SLOTSHIM_OPAQUE_OBJECTS
SLOTSHIM_BEGIN_C
static inline int
slotshim_is_instance(PyObject *obj, PyTypeObject *cls)
{
    return Py_TYPE(obj) == cls || PyType_IsSubtype(Py_TYPE(obj), cls);
}
SLOTSHIM_END_C
#  undef PyObject_TypeCheck
#  define PyObject_TypeCheck(obj, cls) slotshim_is_instance(_PyObject_CAST(obj), cls)
#endif

#if PY_VERSION_HEX < 0x030A0000 && !defined(Py_LIMITED_API)
SLOTSHIM_BEGIN_C
static inline int
slotshim_is_iterator(PyObject *obj)
{
    return PyIter_Check(obj);
}

static inline int
slotshim_is_index(PyObject *obj)
{
    return PyIndex_Check(obj);
}
SLOTSHIM_END_C
#  undef PyIter_Check
#  undef PyIndex_Check
#  define PyIter_Check(obj) slotshim_is_iterator(_PyObject_CAST(obj))
#  define PyIndex_Check(obj) slotshim_is_index(_PyObject_CAST(obj))
#endif

/* 3.8's versions also read fields of the class, which the limited API hides. */
#if PY_VERSION_HEX < 0x03090000
#  undef PyObject_NEW
#  undef PyObject_NEW_VAR
#  define PyObject_NEW(type, cls) PyObject_New(type, cls)
#  define PyObject_NEW_VAR(type, cls, size) PyObject_NewVar(type, cls, size)
#endif

#endif

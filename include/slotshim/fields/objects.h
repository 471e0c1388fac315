/* An object's class and size, and the checks of its class. */
#ifndef SLOTSHIM_FIELDS_OBJECTS_H
#define SLOTSHIM_FIELDS_OBJECTS_H

#include "table.h"

/* The fallback for an empty table: the library's function in the abi3t mode, or else CPython's. */
#if SLOTSHIM_OPAQUE_OBJECTS
#  define SLOTSHIM_STABLE(library, native) library
#else
#  define SLOTSHIM_STABLE(library, native) native
#endif

/* These three need a filled table. The class is the last field of the object header. */
#define SLOTSHIM_TYPE(obj) SLOTSHIM_FIELD(PyTypeObject *, obj, SLOTSHIM_HEADER)[-1]
#define SLOTSHIM_SIZE(obj) SLOTSHIM_LOAD(Py_ssize_t, SLOTSHIM_FIELDS(var, obj)->size)
#define SLOTSHIM_FLAGS(cls) SLOTSHIM_FIELDS(class, cls)->flags

SLOTSHIM_BEGIN_C

#if defined(Py_GIL_DISABLED) || SLOTSHIM_FLOOR >= 0x030E0000
SLOTSHIM_GETTER(PyTypeObject *, type, SLOTSHIM_TYPE(obj),
                SLOTSHIM_STABLE(slotshim_type_of(obj), Py_TYPE(obj)))
SLOTSHIM_GETTER(Py_ssize_t, size, SLOTSHIM_SIZE(obj),
                SLOTSHIM_STABLE(slotshim_size_of(obj), Py_SIZE(obj)))
#else
/* At these floors, Python.h reads both inline. */
static inline PyTypeObject *
slotshim_get_type(PyObject *obj)
{
    return Py_TYPE(obj);
}

static inline Py_ssize_t
slotshim_get_size(PyObject *obj)
{
    return Py_SIZE(obj);
}
#endif

static inline void
slotshim_set_size(PyVarObject *obj, Py_ssize_t size)
{
    if (SLOTSHIM_HAS_FIELDS) {
        SLOTSHIM_STORE(Py_ssize_t, SLOTSHIM_FIELDS(var, obj)->size, size);
        return;
    }
#if SLOTSHIM_OPAQUE_OBJECTS
    slotshim_store_size(obj, size);
#elif SLOTSHIM_FLOOR < 0x030F0000
    obj->ob_size = size;
#else
    Py_SET_SIZE(obj, size);
#endif
}

SLOTSHIM_READER unsigned long
slotshim_ask_flags(PyTypeObject *cls)
{
    return PyType_GetFlags(cls);
}

static inline unsigned long
slotshim_PyType_GetFlags(PyTypeObject *cls)
{
    return SLOTSHIM_HAS_FIELDS ? SLOTSHIM_FLAGS(cls) : slotshim_ask_flags(cls);
}

static inline int
slotshim_has_feature(PyTypeObject *cls, unsigned long feature)
{
    return (slotshim_PyType_GetFlags(cls) & feature) != 0;
}

static inline int
slotshim_is_class(PyObject *obj)
{
    return slotshim_has_feature(slotshim_get_type(obj), Py_TPFLAGS_TYPE_SUBCLASS);
}

static inline int
slotshim_has_type(PyObject *obj, PyTypeObject *cls)
{
    return slotshim_get_type(obj) == cls;
}

static inline int
slotshim_is_plain_class(PyObject *obj)
{
    return slotshim_has_type(obj, &PyType_Type);
}

static inline int
slotshim_type_check(PyObject *obj, PyTypeObject *cls)
{
    PyTypeObject *own = slotshim_get_type(obj);
    return own == cls || PyType_IsSubtype(own, cls);
}

SLOTSHIM_END_C

#endif

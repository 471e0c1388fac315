/* With SLOTSHIM_TARGET_ABI3T, replaces everything in Python.h that assumes the layout of PyObject,
 * PyVarObject or PyModuleDef, which free-threaded builds change. base.h includes this. */
#ifndef SLOTSHIM_ABI3T_H
#define SLOTSHIM_ABI3T_H

/* 3.15's abi3t defines both for the program, which asks them whether it needs locks. */
#undef Py_GIL_DISABLED
#define Py_GIL_DISABLED 1
#ifndef Py_TARGET_ABI3T
#  define Py_TARGET_ABI3T SLOTSHIM_TARGET_ABI3T
#endif

SLOTSHIM_BEGIN_C

static inline PyTypeObject *
slotshim_opaque_type(PyObject *obj)
{
    return slotshim_type_of(obj);
}

static inline Py_ssize_t
slotshim_opaque_size(PyObject *obj)
{
    return slotshim_size_of(obj);
}

static inline Py_ssize_t
slotshim_opaque_refcnt(PyObject *obj)
{
    return slotshim_count_references(obj);
}

static inline void
slotshim_opaque_incref(PyObject *obj)
{
    Py_IncRef(obj);
}

static inline void
slotshim_opaque_decref(PyObject *obj)
{
    Py_DecRef(obj);
}

static inline PyObject *
slotshim_opaque_new_ref(PyObject *obj)
{
    Py_IncRef(obj);
    return obj;
}

static inline int
slotshim_opaque_is_class(PyObject *obj)
{
    return (PyType_GetFlags(slotshim_type_of(obj)) & Py_TPFLAGS_TYPE_SUBCLASS) != 0;
}

static inline int
slotshim_opaque_is_plain_class(PyObject *obj)
{
    return slotshim_type_of(obj) == &PyType_Type;
}

static inline int
slotshim_opaque_is_type(PyObject *obj, PyTypeObject *cls)
{
    return slotshim_type_of(obj) == cls;
}

static inline int
slotshim_opaque_is_instance(PyObject *obj, PyTypeObject *cls)
{
    PyTypeObject *own = slotshim_type_of(obj);
    return own == cls || PyType_IsSubtype(own, cls);
}

static inline void
slotshim_opaque_set_size(PyVarObject *obj, Py_ssize_t size)
{
    slotshim_store_size(obj, size);
}

static inline void
slotshim_opaque_set_refcnt(PyObject *obj, Py_ssize_t count)
{
    slotshim_store_references(obj, count);
}

SLOTSHIM_END_C

/* Each is also a macro that casts its object, as most versions of Python.h do. */
#define slotshim_opaque_type(obj) slotshim_opaque_type(_PyObject_CAST(obj))
#define slotshim_opaque_size(obj) slotshim_opaque_size(_PyObject_CAST(obj))
#define slotshim_opaque_refcnt(obj) slotshim_opaque_refcnt(_PyObject_CAST(obj))
#define slotshim_opaque_incref(obj) slotshim_opaque_incref(_PyObject_CAST(obj))
#define slotshim_opaque_decref(obj) slotshim_opaque_decref(_PyObject_CAST(obj))
#define slotshim_opaque_new_ref(obj) slotshim_opaque_new_ref(_PyObject_CAST(obj))
#define slotshim_opaque_is_class(obj) slotshim_opaque_is_class(_PyObject_CAST(obj))
#define slotshim_opaque_is_plain_class(obj) slotshim_opaque_is_plain_class(_PyObject_CAST(obj))
#define slotshim_opaque_is_type(obj, x) slotshim_opaque_is_type(_PyObject_CAST(obj), x)
#define slotshim_opaque_is_instance(obj, x) slotshim_opaque_is_instance(_PyObject_CAST(obj), x)
#define slotshim_opaque_set_size(obj, x) slotshim_opaque_set_size(_PyVarObject_CAST(obj), x)
#define slotshim_opaque_set_refcnt(obj, x) slotshim_opaque_set_refcnt(_PyObject_CAST(obj), x)

/* Python.h builds its other macros on these, so those follow. */
#undef Py_TYPE
#undef Py_SIZE
#undef Py_REFCNT
#undef Py_INCREF
#undef Py_DECREF
#undef Py_NewRef
#undef PyType_Check
#undef PyType_CheckExact
#undef Py_IS_TYPE
#undef PyObject_TypeCheck
#undef Py_SET_SIZE
#undef Py_SET_REFCNT
#undef Py_XINCREF
#undef Py_XDECREF
#undef Py_XNewRef
#define Py_TYPE slotshim_opaque_type
#define Py_SIZE slotshim_opaque_size
#define Py_REFCNT slotshim_opaque_refcnt
#define Py_INCREF slotshim_opaque_incref
#define Py_DECREF slotshim_opaque_decref
#define Py_NewRef slotshim_opaque_new_ref
#define PyType_Check slotshim_opaque_is_class
#define PyType_CheckExact slotshim_opaque_is_plain_class
#define Py_IS_TYPE slotshim_opaque_is_type
#define PyObject_TypeCheck slotshim_opaque_is_instance
#define Py_SET_SIZE slotshim_opaque_set_size
#define Py_SET_REFCNT slotshim_opaque_set_refcnt
#define Py_XINCREF slotshim_opaque_incref
#define Py_XDECREF slotshim_opaque_decref
#define Py_XNewRef slotshim_opaque_new_ref

#if PY_VERSION_HEX < 0x03090000
/* 3.8 spells these with fields. */
#  undef PyExceptionInstance_Check
#  undef PyExceptionInstance_Class
#  define PyExceptionInstance_Check(obj) \
      PyType_FastSubclass(Py_TYPE(obj), Py_TPFLAGS_BASE_EXC_SUBCLASS)
#  define PyExceptionInstance_Class(obj) _PyObject_CAST(Py_TYPE(obj))
#endif

/* What abi3t forbids is an error that names the mend. */
#undef PyObject_HEAD
#undef PyObject_VAR_HEAD
#undef PyObject_HEAD_INIT
#undef PyVarObject_HEAD_INIT
#undef PyModuleDef_HEAD_INIT
#undef Py_SET_TYPE
#define PyObject_HEAD \
    SLOTSHIM_FORBIDDEN("abi3t has no PyObject_HEAD; drop it and use Py_tp_extra_basicsize")
#define PyObject_VAR_HEAD \
    SLOTSHIM_FORBIDDEN("abi3t has no PyObject_VAR_HEAD; drop it and use Py_tp_extra_basicsize")
#define PyObject_HEAD_INIT(cls) \
    SLOTSHIM_FORBIDDEN("abi3t has no static objects; create the object in Py_mod_exec")
#define PyVarObject_HEAD_INIT(cls, size) \
    SLOTSHIM_FORBIDDEN("abi3t has no static classes; create the class with PyType_FromSlots")
#define PyModuleDef_HEAD_INIT \
    SLOTSHIM_FORBIDDEN("abi3t has no static PyModuleDef; use PySlot and SlotShim_MODULE_INIT")
#define Py_SET_TYPE(obj, cls) \
    SLOTSHIM_FORBIDDEN("abi3t has no Py_SET_TYPE; assign the object's __class__ attribute")

/* The compiler then reports that there is no member of that name. */
#define ob_refcnt ob_refcnt_is_not_in_abi3t_so_use_Py_REFCNT
#define ob_type ob_type_is_not_in_abi3t_so_use_Py_TYPE
#define ob_size ob_size_is_not_in_abi3t_so_use_Py_SIZE
#define ob_base ob_base_is_not_in_abi3t_so_cast_to_PyObject

#endif

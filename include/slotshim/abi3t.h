/* With SLOTSHIM_TARGET_ABI3T, replaces everything in Python.h that assumes the layout of PyObject,
 * PyVarObject or PyModuleDef, which free-threaded builds change. base.h includes this. */
#ifndef SLOTSHIM_ABI3T_H
#define SLOTSHIM_ABI3T_H

/* 3.15's abi3t defines both macros, and programs test them to decide whether they need locks. */
#undef Py_GIL_DISABLED
#define Py_GIL_DISABLED 1
#ifndef Py_TARGET_ABI3T
#  define Py_TARGET_ABI3T SLOTSHIM_TARGET_ABI3T
#endif

#include "fields/load.h"
#include "fields/object_names.h"

#if PY_VERSION_HEX < 0x03090000
/* 3.8's versions of these read struct fields. */
#  undef PyExceptionInstance_Check
#  undef PyExceptionInstance_Class
#  define PyExceptionInstance_Check(obj) \
      PyType_FastSubclass(Py_TYPE(obj), Py_TPFLAGS_BASE_EXC_SUBCLASS)
#  define PyExceptionInstance_Class(obj) _PyObject_CAST(Py_TYPE(obj))
#endif

/* Using what abi3t forbids is a compile error that says how to fix it. With SLOTSHIM_RESERVE_HEAD,
 * reserved_head.h allows most of it again. */
#undef PyObject_HEAD_INIT
#undef PyVarObject_HEAD_INIT
#undef PyModuleDef_HEAD_INIT
#undef Py_SET_TYPE
#define PyObject_HEAD_INIT(cls) \
    SLOTSHIM_FORBIDDEN("abi3t has no static objects; create the object in Py_mod_exec")
#define PyVarObject_HEAD_INIT(cls, size) \
    SLOTSHIM_FORBIDDEN("abi3t has no static classes; use SlotShim_StaticType or PyType_FromSlots")

#ifndef SLOTSHIM_RESERVES_HEAD
#  undef PyObject_HEAD
#  undef PyObject_VAR_HEAD
#  define PyObject_HEAD \
      SLOTSHIM_FORBIDDEN("abi3t has no PyObject_HEAD; define SLOTSHIM_RESERVE_HEAD to keep it")
#  define PyObject_VAR_HEAD \
      SLOTSHIM_FORBIDDEN("abi3t has no PyObject_VAR_HEAD; define SLOTSHIM_RESERVE_HEAD to keep it")
#  define PyModuleDef_HEAD_INIT \
      SLOTSHIM_FORBIDDEN("abi3t has no static PyModuleDef; define SLOTSHIM_RESERVE_HEAD to keep it")
#  define Py_SET_TYPE(obj, cls) \
      SLOTSHIM_FORBIDDEN("abi3t has no Py_SET_TYPE; define SLOTSHIM_RESERVE_HEAD to keep it")
#  define ob_base ob_base_is_not_in_abi3t_so_cast_to_PyObject
#endif

/* The compiler's "no such member" error then shows the fix. */
#define ob_refcnt ob_refcnt_is_not_in_abi3t_so_use_Py_REFCNT
#define ob_type ob_type_is_not_in_abi3t_so_use_Py_TYPE
#define ob_size ob_size_is_not_in_abi3t_so_use_Py_SIZE

#endif

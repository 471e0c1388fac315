/* Gives Cython's output the fast paths that it drops under the limited API.
 * hooks.h explains how these definitions take effect. */
#ifndef SLOTSHIM_CYTHON_SPEED_H
#define SLOTSHIM_CYTHON_SPEED_H

#include "fast_paths.h"

#define SLOTSHIM_SPEED_AFTER_OPTIONS \
    SLOTSHIM_POP(CYTHON_VECTORCALL) SLOTSHIM_POP(CYTHON_ASSUME_SAFE_SIZE)

#define SLOTSHIM_SPEED_BEFORE_CODE                                               \
    SLOTSHIM_POP(Py_INCREF) SLOTSHIM_POP(Py_DECREF)                              \
    SLOTSHIM_POP(Py_XINCREF) SLOTSHIM_POP(Py_XDECREF)                            \
    SLOTSHIM_POP(__Pyx_PyList_GetItemRef) SLOTSHIM_POP(__Pyx_PyDict_GetItemRef)  \
    SLOTSHIM_POP(__Pyx_PyUnicode_READ) SLOTSHIM_POP(__Pyx_PyThreadState_Current) \
    SLOTSHIM_POP(__Pyx_PyObject_GetMethod) SLOTSHIM_SPEED_AFTER_CODE

/* These hold only in the module's own code. Each is put aside twice, for the hook on each side. */
#define SLOTSHIM_SPEED_AFTER_CODE                                                     \
    SLOTSHIM_POP(__PYX_LIMITED_VERSION_HEX) SLOTSHIM_POP(__Pyx_GetItemInt_Tuple_Fast) \
    SLOTSHIM_POP(__Pyx_GetItemInt_Fast) SLOTSHIM_POP(__Pyx_SetItemInt_Fast)           \
    SLOTSHIM_POP(__Pyx_init_unicode_iteration) SLOTSHIM_POP(__Pyx_PyUnicode_Join)

/* slotshim supplies vectorcall, and macros such as PyList_GET_SIZE, at every floor. */
#undef CYTHON_VECTORCALL
#undef CYTHON_ASSUME_SAFE_SIZE
#define CYTHON_VECTORCALL 1
#define CYTHON_ASSUME_SAFE_SIZE 1
SLOTSHIM_PUSH(CYTHON_VECTORCALL)
SLOTSHIM_PUSH(CYTHON_ASSUME_SAFE_SIZE)

/* With vectorcall Cython leaves this function out, but below floor 3.12 `await` still calls it.
 * The caller raises its own error if there is no such method. */
#define __Pyx_PyObject_GetMethod(obj, name, method) \
    ((*(method) = PyObject_GetAttr(obj, name)) ? 0 : (PyErr_Clear(), 0))
SLOTSHIM_PUSH(__Pyx_PyObject_GetMethod)
#undef __Pyx_PyObject_GetMethod

/* Cython calls these two directly, for example around each item of a bytearray. Like the macro
 * Py_BEGIN_CRITICAL_SECTION, they now make no call where there is a GIL. */
#undef PyCriticalSection_Begin
#undef PyCriticalSection_End
#define PyCriticalSection_Begin(section, obj) SLOTSHIM_LOCK(PyCriticalSection_Begin, (section, obj))
#define PyCriticalSection_End(section) SLOTSHIM_LOCK(PyCriticalSection_End, (section))

/* Below floor 3.12, Cython makes calls of these. */
SLOTSHIM_PUSH(Py_INCREF)
SLOTSHIM_PUSH(Py_DECREF)
SLOTSHIM_PUSH(Py_XINCREF)
SLOTSHIM_PUSH(Py_XDECREF)

#define PyList_Append slotshim_inline_Append
#define __Pyx_PyList_GetItemRef slotshim_list_item_ref
#define __Pyx_PyDict_GetItemRef PyDict_GetItemRef
#define __Pyx_PyUnicode_READ slotshim_read_scanned
/* Each step of a generator asks for this, and under the limited API nothing uses it. */
#define __Pyx_PyThreadState_Current SLOTSHIM_NULL
SLOTSHIM_PUSH(__Pyx_PyList_GetItemRef)
SLOTSHIM_PUSH(__Pyx_PyDict_GetItemRef)
SLOTSHIM_PUSH(__Pyx_PyUnicode_READ)
SLOTSHIM_PUSH(__Pyx_PyThreadState_Current)
#undef __Pyx_PyList_GetItemRef
#undef __Pyx_PyDict_GetItemRef
#undef __Pyx_PyUnicode_READ
#undef __Pyx_PyThreadState_Current

/* Cython gives a class the slot Py_tp_vectorcall from floor 3.14. The only other test of that
 * floor in the module's own code refuses `except*` below 3.11, so that is done here. */
#define __PYX_LIMITED_VERSION_HEX SLOTSHIM_AT_LEAST(0x030A0000)
SLOTSHIM_PUSH(__PYX_LIMITED_VERSION_HEX)
#undef __PYX_LIMITED_VERSION_HEX
#define __PYX_LIMITED_VERSION_HEX SLOTSHIM_AT_LEAST(0x030E0000)
SLOTSHIM_PUSH(__PYX_LIMITED_VERSION_HEX)
#undef __PYX_LIMITED_VERSION_HEX
#if Py_LIMITED_API < 0x030B0000
#  define __Pyx_ValidateStarCatchPattern                                            \
      SLOTSHIM_FORBIDDEN("except* needs SLOTSHIM_TARGET_ABI3T=0x030B0000 or later") \
      __Pyx_ValidateStarCatchPattern
#endif

/* These are functions of Cython's. Each macro handles the usual case, and calls it otherwise. */
SLOTSHIM_PUSH(__Pyx_GetItemInt_Tuple_Fast)
SLOTSHIM_PUSH(__Pyx_GetItemInt_Fast)
SLOTSHIM_PUSH(__Pyx_SetItemInt_Fast)
SLOTSHIM_PUSH(__Pyx_init_unicode_iteration)
SLOTSHIM_PUSH(__Pyx_PyUnicode_Join)
#define __Pyx_GetItemInt_Tuple_Fast(obj, i, ...)                                     \
    (slotshim_has_index(obj, &PyTuple_Type, i) ? Py_NewRef(PyTuple_GET_ITEM(obj, i)) \
                                               : __Pyx_GetItemInt_Tuple_Fast(obj, i, __VA_ARGS__))
#define __Pyx_GetItemInt_Fast(obj, i, ...)                                             \
    (slotshim_has_index(obj, &PyList_Type, i)    ? slotshim_list_item_ref(obj, i)      \
     : slotshim_has_index(obj, &PyTuple_Type, i) ? Py_NewRef(PyTuple_GET_ITEM(obj, i)) \
                                                 : __Pyx_GetItemInt_Fast(obj, i, __VA_ARGS__))
#define __Pyx_SetItemInt_Fast(obj, i, value, ...)                                    \
    (slotshim_has_index(obj, &PyList_Type, i) ? slotshim_replace_item(obj, i, value) \
                                              : __Pyx_SetItemInt_Fast(obj, i, value, __VA_ARGS__))
#define __Pyx_init_unicode_iteration(...) \
    (slotshim_begin_scan(__VA_ARGS__) ? 0 : __Pyx_init_unicode_iteration(__VA_ARGS__))
#define __Pyx_PyUnicode_Join(parts, count, ...)                                \
    (slotshim_is_short_ascii(parts, count) ? slotshim_join_ascii(parts, count) \
                                           : __Pyx_PyUnicode_Join(parts, count, __VA_ARGS__))
SLOTSHIM_PUSH(__Pyx_GetItemInt_Tuple_Fast)
SLOTSHIM_PUSH(__Pyx_GetItemInt_Fast)
SLOTSHIM_PUSH(__Pyx_SetItemInt_Fast)
SLOTSHIM_PUSH(__Pyx_init_unicode_iteration)
SLOTSHIM_PUSH(__Pyx_PyUnicode_Join)
#undef __Pyx_GetItemInt_Tuple_Fast
#undef __Pyx_GetItemInt_Fast
#undef __Pyx_SetItemInt_Fast
#undef __Pyx_init_unicode_iteration
#undef __Pyx_PyUnicode_Join

#endif

/* Turns on Cython's code for free-threaded builds, which it leaves out under the limited API.
 * hooks.h explains how these definitions take effect. */
#ifndef SLOTSHIM_CYTHON_THREADS_H
#define SLOTSHIM_CYTHON_THREADS_H

#include "safe_paths.h"

#define SLOTSHIM_THREADS_AFTER_OPTIONS \
    SLOTSHIM_POP(CYTHON_COMPILING_IN_CPYTHON_FREETHREADING) SLOTSHIM_POP(__PYX_LIMITED_VERSION_HEX)

#define SLOTSHIM_THREADS_BEFORE_CODE                                                         \
    SLOTSHIM_POP(__Pyx_PyType_TryGetSlot) SLOTSHIM_POP(__Pyx_IS_UNIQUELY_REFERENCED)         \
    SLOTSHIM_POP(__Pyx_BEGIN_CRITICAL_SECTION) SLOTSHIM_POP(__Pyx_END_CRITICAL_SECTION)      \
    SLOTSHIM_POP(__Pyx_dict_iter_next_source_is_dict) SLOTSHIM_POP(__Pyx_ParseKeywords)      \
    SLOTSHIM_POP(__Pyx_CAPI_PyList_GetItemRef) SLOTSHIM_POP(__Pyx_CAPI_PyDict_SetDefaultRef) \
    SLOTSHIM_POP(__Pyx_CAPI_PyDict_GetItemStringRef) SLOTSHIM_POP(__Pyx_PyWeakref_GetRef)    \
    SLOTSHIM_POP(__Pyx_DeallocKeepAliveBegin) SLOTSHIM_POP(__Pyx_DeallocKeepAliveEnd)        \
    SLOTSHIM_POP(__Pyx_Locks_PyThreadTypeLock_Lock)

#define SLOTSHIM_THREADS_AFTER_CODE SLOTSHIM_POP(__Pyx_ParseKeywords)

/* The main switch: `Py_mod_gil`, `cython.critical_section`, and atomic caches. */
#define CYTHON_COMPILING_IN_CPYTHON_FREETHREADING 1
SLOTSHIM_PUSH(CYTHON_COMPILING_IN_CPYTHON_FREETHREADING)
#undef CYTHON_COMPILING_IN_CPYTHON_FREETHREADING

/* Below 3.10, Cython creates an instance's dict without a lock. slotshim supplies 3.10's API, so
 * #if is shown a minimum version of at least 3.10. C code uses the same macro to check the running
 * version, and must see the real value. The constant below is 0 only for the preprocessor. */
enum { slotshim_is_c_code = 1 };
#define SLOTSHIM_AT_LEAST(floor) \
    (slotshim_is_c_code || Py_LIMITED_API > floor ? Py_LIMITED_API : floor)
#define __PYX_LIMITED_VERSION_HEX SLOTSHIM_AT_LEAST(0x030A0000)
SLOTSHIM_PUSH(__PYX_LIMITED_VERSION_HEX)
#undef __PYX_LIMITED_VERSION_HEX

/* Cython then expects PyType_GetSlot to accept static classes, as slotshim's does on 3.9. */
#define __Pyx_PyType_TryGetSlot __Pyx_PyType_GetSlot
SLOTSHIM_PUSH(__Pyx_PyType_TryGetSlot)
#undef __Pyx_PyType_TryGetSlot

/* It also uses two private functions of 3.10, and no longer declares the results of PyIter_Send,
 * as ../interop/cython.h expects. */
#if SLOTSHIM_NEEDED(10, 10)
#  define _Py_IncRef Py_IncRef
#  define _Py_DecRef Py_DecRef
#  undef SLOTSHIM_SEND_0
#  undef SLOTSHIM_SEND_1
#  define SLOTSHIM_SEND_0(name) SLOTSHIM_PASTE(SLOTSHIM_OURS_, SLOTSHIM_CYTHON_IS_TESTED)(name)
#  define SLOTSHIM_SEND_1(name) SLOTSHIM_PASTE(SLOTSHIM_OURS_, SLOTSHIM_CYTHON_IS_TESTED)(name)
#  define SLOTSHIM_OURS_0(name) name
#  define SLOTSHIM_OURS_1(name) SlotShim_##name
#endif

/* The locks in Cython's own functions and generators. */
#define __Pyx_BEGIN_CRITICAL_SECTION Py_BEGIN_CRITICAL_SECTION
#define __Pyx_END_CRITICAL_SECTION Py_END_CRITICAL_SECTION
SLOTSHIM_PUSH(__Pyx_BEGIN_CRITICAL_SECTION)
SLOTSHIM_PUSH(__Pyx_END_CRITICAL_SECTION)
#undef __Pyx_BEGIN_CRITICAL_SECTION
#undef __Pyx_END_CRITICAL_SECTION

/* The lock around each step of a loop over a dict. The function's name occurs twice: in its
 * definition, which is renamed, and then in its call. */
#define __Pyx_dict_iter_next_source_is_dict(dict, ...)                    \
    __extension__({                                                       \
        int slotshim_status;                                              \
        Py_BEGIN_CRITICAL_SECTION(dict);                                  \
        slotshim_status = slotshim_unlocked_dict_next(dict, __VA_ARGS__); \
        Py_END_CRITICAL_SECTION();                                        \
        slotshim_status;                                                  \
    })
SLOTSHIM_PUSH(__Pyx_dict_iter_next_source_is_dict)
#undef __Pyx_dict_iter_next_source_is_dict
#define __Pyx_dict_iter_next_source_is_dict \
    SLOTSHIM_POP(__Pyx_dict_iter_next_source_is_dict) slotshim_unlocked_dict_next
SLOTSHIM_PUSH(__Pyx_dict_iter_next_source_is_dict)
#undef __Pyx_dict_iter_next_source_is_dict

/* Below 3.13, Cython borrows the values from a dict of keyword arguments, which a caller in C may
 * share with other threads. In the module's own code, this gives the function a copy. */
SLOTSHIM_PUSH(__Pyx_ParseKeywords)
#define __Pyx_ParseKeywords(keywords, ...)                                                        \
    __extension__({                                                                               \
        const int slotshim_copies = PyDict_Check(keywords) && SlotShim_IsFreeThreaded();          \
        PyObject *slotshim_own = slotshim_copies ? PyDict_Copy(keywords) : (keywords);            \
        int slotshim_status = slotshim_own ? __Pyx_ParseKeywords(slotshim_own, __VA_ARGS__) : -1; \
        if (slotshim_copies) {                                                                    \
            Py_XDECREF(slotshim_own);                                                             \
        }                                                                                         \
        slotshim_status;                                                                          \
    })
SLOTSHIM_PUSH(__Pyx_ParseKeywords)
#undef __Pyx_ParseKeywords

/* For `cython.pymutex` in a `nogil` function. Before 3.13, Cython would wait with the GIL held. */
#define __Pyx_Locks_PyThreadTypeLock_Lock(lock)                  \
    (Py_Version < 0x030D0000 ? slotshim_lock_from_anywhere(lock) \
                             : __Pyx_Locks_PyThreadTypeLock_Lock(lock))
SLOTSHIM_PUSH(__Pyx_Locks_PyThreadTypeLock_Lock)
#undef __Pyx_Locks_PyThreadTypeLock_Lock

/* Cython finds the classes that modules share with this. */
#define PyImport_AddModule slotshim_add_module

/* Without the GIL, a reference count of 1 does not show that no other thread uses an object. */
#define __Pyx_IS_UNIQUELY_REFERENCED(obj, sharing) \
    ((void)(obj), (sharing) == __Pyx_ReferenceSharing_DefinitelyUnique)
SLOTSHIM_PUSH(__Pyx_IS_UNIQUELY_REFERENCED)
#undef __Pyx_IS_UNIQUELY_REFERENCED

/* The backports in Cython's `cpython` package are right only with the GIL. */
#define __Pyx_CAPI_PyList_GetItemRef PyList_GetItemRef
#define __Pyx_CAPI_PyDict_SetDefaultRef PyDict_SetDefaultRef
#define __Pyx_CAPI_PyDict_GetItemStringRef PyDict_GetItemStringRef
#define __Pyx_PyWeakref_GetRef PyWeakref_GetRef
SLOTSHIM_PUSH(__Pyx_CAPI_PyList_GetItemRef)
SLOTSHIM_PUSH(__Pyx_CAPI_PyDict_SetDefaultRef)
SLOTSHIM_PUSH(__Pyx_CAPI_PyDict_GetItemStringRef)
SLOTSHIM_PUSH(__Pyx_PyWeakref_GetRef)
#undef __Pyx_CAPI_PyList_GetItemRef
#undef __Pyx_CAPI_PyDict_SetDefaultRef
#undef __Pyx_CAPI_PyDict_GetItemStringRef
#undef __Pyx_PyWeakref_GetRef

/* Around `__dealloc__`, which may take and drop references to the object. */
#define __Pyx_DeallocKeepAliveBegin slotshim_begin_dealloc
#define __Pyx_DeallocKeepAliveEnd slotshim_end_dealloc
SLOTSHIM_PUSH(__Pyx_DeallocKeepAliveBegin)
SLOTSHIM_PUSH(__Pyx_DeallocKeepAliveEnd)
#undef __Pyx_DeallocKeepAliveBegin
#undef __Pyx_DeallocKeepAliveEnd

#endif

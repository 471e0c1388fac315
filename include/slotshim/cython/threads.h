/* Turns on Cython's code for free-threaded builds, which it leaves out under the limited API.
 * hooks.h explains how these definitions take effect. */
#ifndef SLOTSHIM_CYTHON_THREADS_H
#define SLOTSHIM_CYTHON_THREADS_H

#define SLOTSHIM_THREADS_AFTER_OPTIONS \
    SLOTSHIM_POP(CYTHON_COMPILING_IN_CPYTHON_FREETHREADING) SLOTSHIM_POP(__PYX_LIMITED_VERSION_HEX)

#define SLOTSHIM_THREADS_BEFORE_CODE                                                           \
    SLOTSHIM_POP(__Pyx_BEGIN_CRITICAL_SECTION) SLOTSHIM_POP(__Pyx_END_CRITICAL_SECTION)        \
    SLOTSHIM_POP(__Pyx_IS_UNIQUELY_REFERENCED)                                                 \
    SLOTSHIM_POP(__Pyx_DeallocKeepAliveBegin) SLOTSHIM_POP(__Pyx_DeallocKeepAliveEnd)          \
    SLOTSHIM_POP(__Pyx_CAPI_PyList_GetItemRef) SLOTSHIM_POP(__Pyx_CAPI_PyDict_SetDefaultRef)   \
    SLOTSHIM_POP(__Pyx_PyWeakref_GetRef) SLOTSHIM_POP(__Pyx_dict_iter_next_source_is_dict)

/* The main switch: `Py_mod_gil`, `cython.critical_section`, and atomic caches. */
#define CYTHON_COMPILING_IN_CPYTHON_FREETHREADING 1
SLOTSHIM_PUSH(CYTHON_COMPILING_IN_CPYTHON_FREETHREADING)
#undef CYTHON_COMPILING_IN_CPYTHON_FREETHREADING

/* Below 3.10, Cython creates an instance's dict without a lock. slotshim supplies 3.10's API, so
 * #if sees at least that floor. C code asks in order to know what is running, and sees the real
 * floor, because the constant below is 0 only for the preprocessor. */
enum { slotshim_is_c_code = 1 };
#define SLOTSHIM_AT_LEAST(floor) \
    (slotshim_is_c_code || Py_LIMITED_API > floor ? Py_LIMITED_API : floor)
#define __PYX_LIMITED_VERSION_HEX SLOTSHIM_AT_LEAST(0x030A0000)
SLOTSHIM_PUSH(__PYX_LIMITED_VERSION_HEX)
#undef __PYX_LIMITED_VERSION_HEX

/* Cython then uses two private functions of 3.10, and no longer declares the results of PyIter_Send,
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
#define __Pyx_dict_iter_next_source_is_dict(dict, ...)                  \
    __extension__({                                                     \
        int slotshim_status;                                            \
        Py_BEGIN_CRITICAL_SECTION(dict);                                \
        slotshim_status = slotshim_unlocked_dict_next(dict, __VA_ARGS__); \
        Py_END_CRITICAL_SECTION();                                      \
        slotshim_status;                                                \
    })
SLOTSHIM_PUSH(__Pyx_dict_iter_next_source_is_dict)
#undef __Pyx_dict_iter_next_source_is_dict
#define __Pyx_dict_iter_next_source_is_dict \
    SLOTSHIM_POP(__Pyx_dict_iter_next_source_is_dict) slotshim_unlocked_dict_next
SLOTSHIM_PUSH(__Pyx_dict_iter_next_source_is_dict)
#undef __Pyx_dict_iter_next_source_is_dict

/* Without the GIL, a reference count of 1 does not show that no other thread uses an object. */
#define __Pyx_IS_UNIQUELY_REFERENCED(obj, sharing) \
    ((void)(obj), (sharing) == __Pyx_ReferenceSharing_DefinitelyUnique)
SLOTSHIM_PUSH(__Pyx_IS_UNIQUELY_REFERENCED)
#undef __Pyx_IS_UNIQUELY_REFERENCED

/* The backports in Cython's `cpython` package are right only with the GIL. */
#define __Pyx_CAPI_PyList_GetItemRef PyList_GetItemRef
#define __Pyx_CAPI_PyDict_SetDefaultRef PyDict_SetDefaultRef
#define __Pyx_PyWeakref_GetRef PyWeakref_GetRef
SLOTSHIM_PUSH(__Pyx_CAPI_PyList_GetItemRef)
SLOTSHIM_PUSH(__Pyx_CAPI_PyDict_SetDefaultRef)
SLOTSHIM_PUSH(__Pyx_PyWeakref_GetRef)
#undef __Pyx_CAPI_PyList_GetItemRef
#undef __Pyx_CAPI_PyDict_SetDefaultRef
#undef __Pyx_PyWeakref_GetRef

/* Around `__dealloc__`, which may take and drop references to the object. */
#define __Pyx_DeallocKeepAliveBegin slotshim_begin_dealloc
#define __Pyx_DeallocKeepAliveEnd slotshim_end_dealloc
SLOTSHIM_PUSH(__Pyx_DeallocKeepAliveBegin)
SLOTSHIM_PUSH(__Pyx_DeallocKeepAliveEnd)
#undef __Pyx_DeallocKeepAliveBegin
#undef __Pyx_DeallocKeepAliveEnd

SLOTSHIM_BEGIN_C

/* Gives a dead object one reference. Without the GIL, Py_SET_REFCNT would put it in the shared
 * count, and a thread that is reading a list or a dict could then take another. So this thread
 * becomes the owner instead, as it does for a finalizer. */
static inline void
slotshim_begin_dealloc(PyObject *obj)
{
#ifdef SLOTSHIM_READ_THREAD
    if (SLOTSHIM_HAS_BIASED_COUNTS) {
        uintptr_t thread;
        SLOTSHIM_READ_THREAD(thread);
        SLOTSHIM_STORE(uintptr_t, SLOTSHIM_BIASED(obj)->owner, thread);
        SLOTSHIM_STORE(uint32_t, SLOTSHIM_BIASED(obj)->local, 1);
        SLOTSHIM_STORE(Py_ssize_t, SLOTSHIM_BIASED(obj)->shared, 0);
        return;
    }
#endif
    if (SlotShim_IsFreeThreaded()) {
        /* The stable ABI's way to do that. It also takes a reference to the class. */
        PyTypeObject *cls = Py_TYPE(obj);
        PyObject_Init(obj, cls);
        if (PyType_HasFeature(cls, Py_TPFLAGS_HEAPTYPE)) {
            Py_DECREF(cls);
        }
    }
    else {
        Py_SET_REFCNT(obj, Py_REFCNT(obj) + 1);
    }
}

static inline void
slotshim_end_dealloc(PyObject *obj)
{
    Py_SET_REFCNT(obj, Py_REFCNT(obj) - 1);
}

SLOTSHIM_END_C

#endif

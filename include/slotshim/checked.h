/* With SLOTSHIM_CHECKED, the accessors report misuse with the caller's file and line. */
#ifndef SLOTSHIM_CHECKED_H
#define SLOTSHIM_CHECKED_H

#include "classes.h"
#include "generated/slotshim_names.h"
#include "keys.h"

/* Each accessor becomes both a macro, which passes on the caller's file and line, and a function,
 * which is used when its address is taken. */
#define SLOTSHIM_CHECKED_ACCESSOR(result, name, checks, failure, obj, cls, arguments, ...)         \
    static inline result slotshim_at_##name(const char *file, int line, __VA_ARGS__)               \
    {                                                                                              \
        if (slotshim_check_access(#name, checks, obj, cls, file, line) < 0) {                      \
            return failure;                                                                        \
        }                                                                                          \
        return name(SLOTSHIM_LIST arguments);                                                      \
    }                                                                                              \
    static inline result slotshim_checked_##name(__VA_ARGS__)                                      \
    {                                                                                              \
        return slotshim_at_##name("(through a pointer)", 0, SLOTSHIM_LIST arguments);              \
    }
#define SLOTSHIM_LIST(...) __VA_ARGS__
#define SLOTSHIM_HERE(name, ...) slotshim_at_##name(__FILE__, __LINE__, __VA_ARGS__)

SLOTSHIM_CHECKED_ACCESSOR(void *, PyObject_GetTypeData,
                          SLOTSHIM_CHECK_OBJECT | SLOTSHIM_CHECK_CLASS,
                          SLOTSHIM_NULL, obj, cls, (obj, cls), PyObject *obj, PyTypeObject *cls)
SLOTSHIM_CHECKED_ACCESSOR(void *, PyObject_GetTypeData_DuringGC,
                          SLOTSHIM_CHECK_OBJECT | SLOTSHIM_CHECK_CLASS | SLOTSHIM_CHECK_DURING_GC,
                          SLOTSHIM_NULL, obj, cls, (obj, cls), PyObject *obj, PyTypeObject *cls)
SLOTSHIM_CHECKED_ACCESSOR(Py_ssize_t, PyType_GetTypeDataSize, SLOTSHIM_CHECK_CLASS,
                          -1, SLOTSHIM_NULL, cls, (cls), PyTypeObject *cls)

#undef PyObject_GetTypeData
#undef PyObject_GetTypeData_DuringGC
#undef PyType_GetTypeDataSize
#define PyObject_GetTypeData slotshim_checked_PyObject_GetTypeData
#define PyObject_GetTypeData_DuringGC slotshim_checked_PyObject_GetTypeData_DuringGC
#define PyType_GetTypeDataSize slotshim_checked_PyType_GetTypeDataSize
#define slotshim_checked_PyObject_GetTypeData(...) SLOTSHIM_HERE(PyObject_GetTypeData, __VA_ARGS__)
#define slotshim_checked_PyObject_GetTypeData_DuringGC(...) \
    SLOTSHIM_HERE(PyObject_GetTypeData_DuringGC, __VA_ARGS__)
#define slotshim_checked_PyType_GetTypeDataSize(...) \
    SLOTSHIM_HERE(PyType_GetTypeDataSize, __VA_ARGS__)

/* These two may be called in tp_traverse, so they report without an exception. */
#define SLOTSHIM_CHECKED_KEY(name, needs_instance)                                            \
    static inline void *slotshim_at_##name(const char *file, int line, PyObject *obj,         \
                                           const SlotShim_Key *key)                           \
    {                                                                                         \
        const int status = slotshim_check_key(#name, needs_instance, obj, key, file, line);   \
        return status < 0 ? SLOTSHIM_NULL : name(obj, key);                                   \
    }                                                                                         \
    static inline void *slotshim_checked_##name(PyObject *obj, const SlotShim_Key *key)       \
    {                                                                                         \
        return slotshim_at_##name("(through a pointer)", 0, obj, key);                        \
    }

SLOTSHIM_CHECKED_KEY(SlotShim_SelfData, 1)
SLOTSHIM_CHECKED_KEY(SlotShim_FindData, 0)

#undef SlotShim_FindData
#define SlotShim_SelfData slotshim_checked_SlotShim_SelfData
#define SlotShim_FindData slotshim_checked_SlotShim_FindData
#define slotshim_checked_SlotShim_SelfData(...) SLOTSHIM_HERE(SlotShim_SelfData, __VA_ARGS__)
#define slotshim_checked_SlotShim_FindData(...) SLOTSHIM_HERE(SlotShim_FindData, __VA_ARGS__)

/* 3.15's limited API has no PyObject_GetItemData. */
#if !defined(Py_LIMITED_API) || SLOTSHIM_NEEDED(15, 15)
SLOTSHIM_CHECKED_ACCESSOR(void *, PyObject_GetItemData, SLOTSHIM_CHECK_OBJECT,
                          SLOTSHIM_NULL, obj, SLOTSHIM_NULL, (obj), PyObject *obj)
SLOTSHIM_CHECKED_ACCESSOR(void *, PyObject_GetItemData_DuringGC,
                          SLOTSHIM_CHECK_OBJECT | SLOTSHIM_CHECK_DURING_GC,
                          SLOTSHIM_NULL, obj, SLOTSHIM_NULL, (obj), PyObject *obj)

#  undef PyObject_GetItemData
#  undef PyObject_GetItemData_DuringGC
#  define PyObject_GetItemData slotshim_checked_PyObject_GetItemData
#  define PyObject_GetItemData_DuringGC slotshim_checked_PyObject_GetItemData_DuringGC
#  define slotshim_checked_PyObject_GetItemData(...) \
      SLOTSHIM_HERE(PyObject_GetItemData, __VA_ARGS__)
#  define slotshim_checked_PyObject_GetItemData_DuringGC(...) \
      SLOTSHIM_HERE(PyObject_GetItemData_DuringGC, __VA_ARGS__)
#endif

#endif

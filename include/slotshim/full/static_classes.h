/* With SLOTSHIM_STATIC_CLASSES, static classes under the limited API:
 *
 *     static SlotShim_StaticType Point_def = {PyVarObject_HEAD_INIT(NULL, 0) "geometry.Point", ...};
 *     #define Point (*SlotShim_TYPE(&Point_def))
 */
#ifndef SLOTSHIM_FULL_STATIC_CLASSES_H
#define SLOTSHIM_FULL_STATIC_CLASSES_H

#include "../base.h"

#if !SLOTSHIM_ACTIVE || !defined(Py_LIMITED_API)

typedef PyTypeObject SlotShim_StaticType;
#  define SlotShim_TYPE(def) (def)

#elif defined(Py_GIL_DISABLED) && !defined(SLOTSHIM_RESERVES_HEAD)
#  error "for static classes, define SLOTSHIM_TARGET_ABI3T and SLOTSHIM_RESERVE_HEAD before any include"
#else

#  include "static_structs.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#  ifdef __GNUC__
#    pragma GCC system_header
#  endif

/* This initializer is only for SlotShim_StaticType. In C, the designator is what makes using it for
 * another struct an error. */
#  undef PyVarObject_HEAD_INIT
#  ifdef __cplusplus
#    define PyVarObject_HEAD_INIT(metaclass, size) \
        {SLOTSHIM_STATIC_MARK, metaclass, SLOTSHIM_NULL, {SLOTSHIM_NULL}, size},
#  else
#    define PyVarObject_HEAD_INIT(metaclass, size) \
        {.slotshim_mark = SLOTSHIM_STATIC_MARK, metaclass, NULL, {NULL}, size},
#  endif

SLOTSHIM_BEGIN_C

/* Returns the class for a definition, whether or not the class is ready. Never raises. */
static inline PyTypeObject *
SlotShim_TYPE(SlotShim_StaticType *def)
{
    slotshim_static_head *head = SLOTSHIM_FIELD(slotshim_static_head, def, 0);
#  ifdef __GNUC__
    PyTypeObject *cls = __atomic_load_n(&head->slotshim_ready, __ATOMIC_ACQUIRE);
#  else
    PyTypeObject *cls = *SLOTSHIM_FIELD(PyTypeObject *volatile, &head->slotshim_ready, 0);
#  endif
    return SLOTSHIM_LIKELY(cls) ? cls : slotshim_static_type(def, sizeof(PyObject));
}

static inline int
slotshim_static_Ready(PyTypeObject *cls)
{
    return slotshim_finish_static_type(cls, sizeof(PyObject)) < 0 ? -1 : PyType_Ready(cls);
}

static inline int
slotshim_static_AddType(PyObject *module, PyTypeObject *cls)
{
    return slotshim_static_Ready(cls) < 0 ? -1 : PyModule_AddType(module, cls);
}

SLOTSHIM_END_C

#  undef PyType_Ready
#  undef PyModule_AddType
#  undef Py_SET_TYPE
#  define PyType_Ready slotshim_static_Ready
#  define PyModule_AddType slotshim_static_AddType
#  define Py_SET_TYPE(obj, cls) slotshim_set_static_type(_PyObject_CAST(obj), cls)

#endif

#endif

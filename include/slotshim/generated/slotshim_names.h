/* Maps the names of slotshim.h. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_SLOTSHIM_NAMES_H
#define SLOTSHIM_GENERATED_SLOTSHIM_NAMES_H

#include "../interop/functions.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#if SLOTSHIM_NEEDED(9, 10)
#  undef PyType_GetModule
#  define PyType_GetModule slotshim_PyType_GetModule
#  undef PyType_GetModuleState
#  define PyType_GetModuleState slotshim_PyType_GetModuleState
#endif

#if SLOTSHIM_NEEDED(10, 10)
#  undef PyModule_AddObjectRef
#  define PyModule_AddObjectRef SLOTSHIM_SHARED_IN_SLOTSHIM(PyModule_AddObjectRef)
#endif

#if SLOTSHIM_NEEDED(12, 12)
#  undef PyType_GetTypeDataSize
#  define PyType_GetTypeDataSize slotshim_PyType_GetTypeDataSize
#  undef PyType_Ready
#  define PyType_Ready slotshim_PyType_Ready
#  undef PyMember_GetOne
#  define PyMember_GetOne slotshim_PyMember_GetOne
#  undef PyMember_SetOne
#  define PyMember_SetOne slotshim_PyMember_SetOne
#  undef PyDescr_NewMember
#  define PyDescr_NewMember slotshim_PyDescr_NewMember
#  undef PyModule_AddType
#  define PyModule_AddType SLOTSHIM_SHARED_IN_SLOTSHIM(PyModule_AddType)
#endif

#if SLOTSHIM_NEEDED(12, 15)
#  undef PyObject_GetItemData
#  define PyObject_GetItemData slotshim_PyObject_GetItemData
#endif

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyModule_Add
#  define PyModule_Add SLOTSHIM_SHARED_IN_SLOTSHIM(PyModule_Add)
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  undef PyObject_VisitManagedDict
#  define PyObject_VisitManagedDict SLOTSHIM_SHARED_IN_SLOTSHIM(PyObject_VisitManagedDict)
#  undef PyObject_ClearManagedDict
#  define PyObject_ClearManagedDict SLOTSHIM_SHARED_IN_SLOTSHIM(PyObject_ClearManagedDict)
#endif

#if SLOTSHIM_NEEDED(14, 14)
#  undef PyType_GetBaseByToken
#  define PyType_GetBaseByToken slotshim_PyType_GetBaseByToken
#endif

#if SLOTSHIM_NEEDED(15, 15)
#  undef PyObject_GetItemData_DuringGC
#  define PyObject_GetItemData_DuringGC slotshim_PyObject_GetItemData_DuringGC
#  undef PyType_FromSpec
#  define PyType_FromSpec slotshim_PyType_FromSpec
#  undef PyType_FromSpecWithBases
#  define PyType_FromSpecWithBases slotshim_PyType_FromSpecWithBases
#  undef PyType_FromModuleAndSpec
#  define PyType_FromModuleAndSpec slotshim_PyType_FromModuleAndSpec
#  undef PyType_FromMetaclass
#  define PyType_FromMetaclass slotshim_PyType_FromMetaclass
#  undef PyType_FromSlots
#  define PyType_FromSlots slotshim_PyType_FromSlots
#  undef PyType_GetSlot
#  define PyType_GetSlot slotshim_PyType_GetSlot
#  undef PyType_GetBaseByToken_DuringGC
#  define PyType_GetBaseByToken_DuringGC slotshim_PyType_GetBaseByToken_DuringGC
#  undef PyType_GetModuleByDef
#  define PyType_GetModuleByDef slotshim_PyType_GetModuleByDef
#  undef PyType_GetModuleByToken
#  define PyType_GetModuleByToken slotshim_PyType_GetModuleByToken
#  undef PyType_GetModuleByToken_DuringGC
#  define PyType_GetModuleByToken_DuringGC slotshim_PyType_GetModuleByToken_DuringGC
#  undef PyType_GetModule_DuringGC
#  define PyType_GetModule_DuringGC slotshim_PyType_GetModule_DuringGC
#  undef PyType_GetModuleState_DuringGC
#  define PyType_GetModuleState_DuringGC slotshim_PyType_GetModuleState_DuringGC
#  undef PyModule_FromSlotsAndSpec
#  define PyModule_FromSlotsAndSpec slotshim_PyModule_FromSlotsAndSpec
#  undef PyModule_Exec
#  define PyModule_Exec slotshim_PyModule_Exec
#  undef PyModule_GetToken
#  define PyModule_GetToken slotshim_PyModule_GetToken
#  undef PyModule_GetToken_DuringGC
#  define PyModule_GetToken_DuringGC slotshim_PyModule_GetToken_DuringGC
#  undef PyModule_GetState_DuringGC
#  define PyModule_GetState_DuringGC slotshim_PyModule_GetState_DuringGC
#  undef PyModule_GetStateSize
#  define PyModule_GetStateSize slotshim_PyModule_GetStateSize
#  undef PyABIInfo_Check
#  define PyABIInfo_Check slotshim_PyABIInfo_Check
#  undef PyModuleDef_Init
#  define PyModuleDef_Init slotshim_PyModuleDef_Init
#  undef PyModule_FromDefAndSpec2
#  define PyModule_FromDefAndSpec2 slotshim_PyModule_FromDefAndSpec2
#  undef PyModule_ExecDef
#  define PyModule_ExecDef slotshim_PyModule_ExecDef
#  undef PyModule_GetDef
#  define PyModule_GetDef slotshim_PyModule_GetDef
#endif

#if defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)
#define SLOTSHIM_SHARED_IN_SLOTSHIM(name) SLOTSHIM_SHARED(name)

#if SLOTSHIM_NEEDED(10, 10)
SLOTSHIM_SHARE(int, PyModule_AddObjectRef, (PyObject *module, const char *name, PyObject *value), return slotshim_PyModule_AddObjectRef(module, name, value))
#  define slotshim_shared_PyModule_AddObjectRef(...) SLOTSHIM_SPARE(PyModule_AddObjectRef)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(12, 12)
SLOTSHIM_SHARE(int, PyModule_AddType, (PyObject *module, PyTypeObject *cls), return slotshim_PyModule_AddType(module, cls))
#  define slotshim_shared_PyModule_AddType(...) SLOTSHIM_SPARE(PyModule_AddType)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(13, 13)
SLOTSHIM_SHARE(int, PyModule_Add, (PyObject *module, const char *name, PyObject *value), return slotshim_PyModule_Add(module, name, value))
#  define slotshim_shared_PyModule_Add(...) SLOTSHIM_SPARE(PyModule_Add)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(13, 15)
SLOTSHIM_SHARE(int, PyObject_VisitManagedDict, (PyObject *obj, visitproc visit, void *arg), return slotshim_PyObject_VisitManagedDict(obj, visit, arg))
#  define slotshim_shared_PyObject_VisitManagedDict(...) SLOTSHIM_SPARE(PyObject_VisitManagedDict)(__VA_ARGS__)
SLOTSHIM_SHARE(void, PyObject_ClearManagedDict, (PyObject *obj), slotshim_PyObject_ClearManagedDict(obj))
#  define slotshim_shared_PyObject_ClearManagedDict(...) SLOTSHIM_SPARE(PyObject_ClearManagedDict)(__VA_ARGS__)
#endif

#else
#define SLOTSHIM_SHARED_IN_SLOTSHIM(name) slotshim_##name
#endif

#if !defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)

#if SLOTSHIM_NEEDED(10, 10)
#  undef PyModule_AddObjectRef
#  define PyModule_AddObjectRef SLOTSHIM_SHARED(PyModule_AddObjectRef)
#endif

#if SLOTSHIM_NEEDED(12, 12)
#  undef PyModule_AddType
#  define PyModule_AddType SLOTSHIM_SHARED(PyModule_AddType)
#endif

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyModule_Add
#  define PyModule_Add SLOTSHIM_SHARED(PyModule_Add)
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  ifndef Py_LIMITED_API
#  undef PyObject_VisitManagedDict
#  define PyObject_VisitManagedDict SLOTSHIM_SHARED(PyObject_VisitManagedDict)
#  endif
#  ifndef Py_LIMITED_API
#  undef PyObject_ClearManagedDict
#  define PyObject_ClearManagedDict SLOTSHIM_SHARED(PyObject_ClearManagedDict)
#  endif
#endif

#endif

#if defined(__GNUC__) && !defined(__cplusplus) && !defined(Py_LIMITED_API) \
    && !defined(SLOTSHIM_NO_STAND_INS)

#if SLOTSHIM_NEEDED(9, 9)
SLOTSHIM_REPLACEABLE(int slotshim_own_PyModule_AddType(PyObject *module, PyTypeObject *cls) { return slotshim_PyModule_AddType(module, cls); })
#  define slotshim_PyModule_AddType(...) slotshim_own_PyModule_AddType(__VA_ARGS__)
SLOTSHIM_REPLACEABLE(PyObject * slotshim_own_PyObject_CallNoArgs(PyObject *callable) { return slotshim_PyObject_CallNoArgs(callable); })
#  define slotshim_PyObject_CallNoArgs(...) slotshim_own_PyObject_CallNoArgs(__VA_ARGS__)
SLOTSHIM_REPLACEABLE(PyCodeObject * slotshim_own_PyFrame_GetCode(PyFrameObject *frame) { return slotshim_PyFrame_GetCode(frame); })
#  define slotshim_PyFrame_GetCode(...) slotshim_own_PyFrame_GetCode(__VA_ARGS__)
SLOTSHIM_REPLACEABLE(PyFrameObject * slotshim_own_PyThreadState_GetFrame(PyThreadState *state) { return slotshim_PyThreadState_GetFrame(state); })
#  define slotshim_PyThreadState_GetFrame(...) slotshim_own_PyThreadState_GetFrame(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(9, 15)
SLOTSHIM_REPLACEABLE(PyObject * slotshim_own_PyObject_CallOneArg(PyObject *callable, PyObject *arg) { return slotshim_PyObject_CallOneArg(callable, arg); })
#  define slotshim_PyObject_CallOneArg(...) slotshim_own_PyObject_CallOneArg(__VA_ARGS__)
SLOTSHIM_REPLACEABLE(PyFrameObject * slotshim_own_PyFrame_GetBack(PyFrameObject *frame) { return slotshim_PyFrame_GetBack(frame); })
#  define slotshim_PyFrame_GetBack(...) slotshim_own_PyFrame_GetBack(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(10, 10)
SLOTSHIM_REPLACEABLE(int slotshim_own_PyModule_AddObjectRef(PyObject *module, const char *name, PyObject *value) { return slotshim_PyModule_AddObjectRef(module, name, value); })
#  define slotshim_PyModule_AddObjectRef(...) slotshim_own_PyModule_AddObjectRef(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(11, 13)
SLOTSHIM_REPLACEABLE(PyObject * slotshim_own_PyType_GetModuleByDef(PyTypeObject *cls, PyModuleDef *def) { return slotshim_PyType_GetModuleByDef(cls, def); })
#  define slotshim_PyType_GetModuleByDef(...) slotshim_own_PyType_GetModuleByDef(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(13, 13)
SLOTSHIM_REPLACEABLE(int slotshim_own_PyModule_Add(PyObject *module, const char *name, PyObject *value) { return slotshim_PyModule_Add(module, name, value); })
#  define slotshim_PyModule_Add(...) slotshim_own_PyModule_Add(__VA_ARGS__)
#endif

#endif

#endif

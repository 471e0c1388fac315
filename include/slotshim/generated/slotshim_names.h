/* Maps the names of slotshim.h. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_SLOTSHIM_NAMES_H
#define SLOTSHIM_GENERATED_SLOTSHIM_NAMES_H

#include "../interop/functions.h"

/* gcc warns when a plain `inline` function calls a static one, unless such a file names it. */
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
#  define PyModule_AddObjectRef slotshim_PyModule_AddObjectRef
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
#  define PyModule_AddType slotshim_PyModule_AddType
#endif

#if SLOTSHIM_NEEDED(12, 15)
#  undef PyObject_GetItemData
#  define PyObject_GetItemData slotshim_PyObject_GetItemData
#endif

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyModule_Add
#  define PyModule_Add slotshim_PyModule_Add
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  undef PyObject_VisitManagedDict
#  define PyObject_VisitManagedDict slotshim_PyObject_VisitManagedDict
#  undef PyObject_ClearManagedDict
#  define PyObject_ClearManagedDict slotshim_PyObject_ClearManagedDict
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

#ifdef __GNUC__

#if SLOTSHIM_NEEDED(10, 10)
SLOTSHIM_DEFINE_SPARE(int, PyModule_AddObjectRef, (PyObject *module, const char *name, PyObject *value), return slotshim_PyModule_AddObjectRef(module, name, value))
#  if PY_VERSION_HEX < 0x030A0000
SLOTSHIM_DEFINE_OWN(int, PyModule_AddObjectRef, (PyObject *module, const char *name, PyObject *value), return slotshim_PyModule_AddObjectRef(module, name, value))
#    define slotshim_PyModule_AddObjectRef(...) SLOTSHIM_SHARED(PyModule_AddObjectRef, SLOTSHIM_OWN(PyModule_AddObjectRef))(__VA_ARGS__)
#  else
#    define slotshim_PyModule_AddObjectRef(...) SLOTSHIM_SHARED(PyModule_AddObjectRef, slotshim_PyModule_AddObjectRef)(__VA_ARGS__)
#  endif
#endif

#if SLOTSHIM_NEEDED(12, 12)
SLOTSHIM_DEFINE_SPARE(int, PyModule_AddType, (PyObject *module, PyTypeObject *cls), return slotshim_PyModule_AddType(module, cls))
#  if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFINE_OWN(int, PyModule_AddType, (PyObject *module, PyTypeObject *cls), return slotshim_PyModule_AddType(module, cls))
#    define slotshim_PyModule_AddType(...) SLOTSHIM_SHARED(PyModule_AddType, SLOTSHIM_OWN(PyModule_AddType))(__VA_ARGS__)
#  else
#    define slotshim_PyModule_AddType(...) SLOTSHIM_SHARED(PyModule_AddType, slotshim_PyModule_AddType)(__VA_ARGS__)
#  endif
#endif

#if SLOTSHIM_NEEDED(13, 13)
SLOTSHIM_DEFINE_SPARE(int, PyModule_Add, (PyObject *module, const char *name, PyObject *value), return slotshim_PyModule_Add(module, name, value))
#  if PY_VERSION_HEX < 0x030D0000
SLOTSHIM_DEFINE_OWN(int, PyModule_Add, (PyObject *module, const char *name, PyObject *value), return slotshim_PyModule_Add(module, name, value))
#    define slotshim_PyModule_Add(...) SLOTSHIM_SHARED(PyModule_Add, SLOTSHIM_OWN(PyModule_Add))(__VA_ARGS__)
#  else
#    define slotshim_PyModule_Add(...) SLOTSHIM_SHARED(PyModule_Add, slotshim_PyModule_Add)(__VA_ARGS__)
#  endif
#endif

#if SLOTSHIM_NEEDED(13, 15)
SLOTSHIM_DEFINE_SPARE(int, PyObject_VisitManagedDict, (PyObject *obj, visitproc visit, void *arg), return slotshim_PyObject_VisitManagedDict(obj, visit, arg))
#  define slotshim_PyObject_VisitManagedDict(...) SLOTSHIM_SHARED(PyObject_VisitManagedDict, slotshim_PyObject_VisitManagedDict)(__VA_ARGS__)
SLOTSHIM_DEFINE_SPARE(void, PyObject_ClearManagedDict, (PyObject *obj), slotshim_PyObject_ClearManagedDict(obj))
#  define slotshim_PyObject_ClearManagedDict(...) SLOTSHIM_SHARED(PyObject_ClearManagedDict, slotshim_PyObject_ClearManagedDict)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(15, 15)
#  if PY_VERSION_HEX < 0x030B0000
SLOTSHIM_DEFINE_OWN(PyObject *, PyType_GetModuleByDef, (PyTypeObject *cls, PyModuleDef *def), return slotshim_PyType_GetModuleByDef(cls, def))
#    define slotshim_PyType_GetModuleByDef(...) SLOTSHIM_OWN(PyType_GetModuleByDef)(__VA_ARGS__)
#  endif
#endif

#else

#if SLOTSHIM_NEEDED(10, 10)
#  undef PyModule_AddObjectRef
#  define PyModule_AddObjectRef SLOTSHIM_YIELD(PyModule_AddObjectRef)
#endif

#if SLOTSHIM_NEEDED(12, 12)
#  undef PyModule_AddType
#  define PyModule_AddType SLOTSHIM_YIELD(PyModule_AddType)
#endif

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyModule_Add
#  define PyModule_Add SLOTSHIM_YIELD(PyModule_Add)
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  undef PyObject_VisitManagedDict
#  define PyObject_VisitManagedDict SLOTSHIM_YIELD_IF_FULL(PyObject_VisitManagedDict)
#  undef PyObject_ClearManagedDict
#  define PyObject_ClearManagedDict SLOTSHIM_YIELD_IF_FULL(PyObject_ClearManagedDict)
#endif

#endif

#endif

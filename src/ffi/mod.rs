//! 3.15's C API for classes and modules, under CPython's names and with pyo3-ffi's types.
//!
//! As `slotshim.h` includes `Python.h`, this module re-exports all of `pyo3_ffi`, and its own names
//! take the place of those there. So use it instead of `pyo3_ffi` or `pyo3::ffi`.
//!
//! # Safety
//!
//! Each function has the contract that 3.15's manual gives it. In short:
//!
//! - The thread is attached to an interpreter, unless a function says that it needs no GIL.
//! - A pointer is NULL or valid for its type. NULL where a value is needed raises `SystemError`.
//! - Failure returns NULL or -1 with an exception set.
//! - A returned object is a new reference, unless a function says that it is borrowed.
//!
//! # Examples
//!
//! A subclass of `list` with a counter, although the limited API hides the size of a list:
//!
//! ```
//! use slotshim::ffi::*;
//!
//! unsafe fn make_class() -> *mut PyObject {
//!     let mut slots = [
//!         PySlot_STATIC_DATA(Py_tp_name, c"example.Counted".as_ptr().cast_mut().cast()),
//!         PySlot_DATA(Py_tp_base, (&raw mut PyList_Type).cast()),
//!         PySlot_SIZE(Py_tp_extra_basicsize, size_of::<u64>() as Py_ssize_t),
//!         PySlot_END(),
//!     ];
//!     unsafe { PyType_FromSlots(slots.as_mut_ptr()) }
//! }
//!
//! unsafe fn count(instance: *mut PyObject, class: *mut PyTypeObject) {
//!     unsafe { *PyObject_GetTypeData(instance, class).cast::<u64>() += 1 };
//! }
//! ```
//!
//! A module that slots define:
//!
//! ```
//! use slotshim::ffi::*;
//!
//! static mut ABI: PyABIInfo = _PyABIInfo_DEFAULT;
//!
//! // An extension exports this function with `#[unsafe(no_mangle)]`.
//! unsafe extern "C" fn PyInit_example() -> *mut PyObject {
//!     let slots = [
//!         PySlot_STATIC_DATA(Py_mod_abi, (&raw mut ABI).cast()),
//!         PySlot_DATA(Py_mod_doc, c"An example.".as_ptr().cast_mut().cast()),
//!         PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
//!         PySlot_END(),
//!     ];
//!     unsafe { SlotShim_ModuleDefFromSlots(slots.as_ptr(), -1) }
//! }
//! ```

mod inline;

#[doc(no_inline)]
pub use pyo3_ffi::*;

pub use self::inline::{
    PyCustomSlots_Check, PyCustomSlots_Count, PyCustomSlots_Find, PyCustomSlots_Table,
    PyDescr_NewMember, PyMember_GetOne, PyMember_SetOne, PyModule_FromDefAndSpec, PyObject_GC_New,
    PyObject_GC_NewVar, SlotShim_SelfData,
};
pub use crate::abi::constants::{
    Py_AUDIT_READ, Py_MOD_GIL_NOT_USED, Py_MOD_GIL_USED,
    Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED, Py_MOD_MULTIPLE_INTERPRETERS_SUPPORTED,
    Py_MOD_PER_INTERPRETER_GIL_SUPPORTED, Py_TP_USE_SPEC, Py_TPFLAGS_DISALLOW_INSTANTIATION,
    Py_TPFLAGS_IMMUTABLETYPE, Py_TPFLAGS_ITEMS_AT_END, Py_TPFLAGS_MANAGED_DICT,
    Py_TPFLAGS_MANAGED_WEAKREF, Py_mod_abi, Py_mod_doc, Py_mod_methods, Py_mod_name, Py_mod_slots,
    Py_mod_state_clear, Py_mod_state_free, Py_mod_state_size, Py_mod_state_traverse, Py_mod_token,
    Py_slot_end, Py_slot_subslots, Py_tp_basicsize, Py_tp_extra_basicsize, Py_tp_flags,
    Py_tp_itemsize, Py_tp_metaclass, Py_tp_module, Py_tp_name, Py_tp_slots,
    SlotShim_tp_custom_slots,
};
pub use crate::abi::custom_slot::{PyCustomSlot, PyCustomSlot_ID_EMPTY, PyCustomSlot_ID_SKIP};
pub use crate::abi::info::{
    _PyABIInfo_DEFAULT, PyABIInfo, PyABIInfo_DEFAULT_FLAGS, PyABIInfo_FREETHREADED,
    PyABIInfo_FREETHREADING_AGNOSTIC, PyABIInfo_GIL, PyABIInfo_INTERNAL, PyABIInfo_STABLE,
};
pub use crate::abi::key::SlotShim_Key;
pub use crate::abi::slot::{
    _anon_union_32b, _anon_union_64b, Py_slot_invalid, PySlot, PySlot_DATA, PySlot_END,
    PySlot_FUNC, PySlot_INT64, PySlot_INTPTR, PySlot_OPTIONAL, PySlot_PTR, PySlot_PTR_STATIC,
    PySlot_SIZE, PySlot_STATIC, PySlot_STATIC_DATA, PySlot_UINT64, SlotShim_ARRAY,
    SlotShim_HAS_FALLBACK, SlotShim_OPTIONAL_END, SlotShim_SIZED_ARRAY, SlotShim_SKIP_IF_NULL,
    SlotShim_SLOT,
};
pub use crate::exports::classes::{
    SlotShim_TypeFromSlots, slotshim_PyType_FromMetaclass as PyType_FromMetaclass,
    slotshim_PyType_FromModuleAndSpec as PyType_FromModuleAndSpec,
    slotshim_PyType_FromSlots as PyType_FromSlots, slotshim_PyType_FromSpec as PyType_FromSpec,
    slotshim_PyType_FromSpecWithBases as PyType_FromSpecWithBases,
    slotshim_PyType_GetSlot as PyType_GetSlot, slotshim_PyType_Ready as PyType_Ready,
};
pub use crate::exports::custom_slots::slotshim_PyExtensibleType_Import as PyExtensibleType_Import;
pub use crate::exports::data::{
    slotshim_PyObject_ClearManagedDict as PyObject_ClearManagedDict,
    slotshim_PyObject_GetItemData as PyObject_GetItemData,
    slotshim_PyObject_GetItemData_DuringGC as PyObject_GetItemData_DuringGC,
    slotshim_PyObject_GetTypeData as PyObject_GetTypeData,
    slotshim_PyObject_GetTypeData_DuringGC as PyObject_GetTypeData_DuringGC,
    slotshim_PyObject_VisitManagedDict as PyObject_VisitManagedDict,
    slotshim_PyType_GetTypeDataSize as PyType_GetTypeDataSize,
};
pub use crate::exports::frames::{
    slotshim_PyFrame_GetBack as PyFrame_GetBack, slotshim_PyFrame_GetCode as PyFrame_GetCode,
    slotshim_PyThreadState_GetFrame as PyThreadState_GetFrame,
    slotshim_PyThreadState_GetID as PyThreadState_GetID,
    slotshim_PyThreadState_GetInterpreter as PyThreadState_GetInterpreter,
};
pub use crate::exports::keys::{SlotShim_FindData, SlotShim_KeyBind};
pub use crate::exports::lookup::{
    slotshim_PyType_GetModule as PyType_GetModule,
    slotshim_PyType_GetModule_DuringGC as PyType_GetModule_DuringGC,
    slotshim_PyType_GetModuleByDef as PyType_GetModuleByDef,
    slotshim_PyType_GetModuleByToken as PyType_GetModuleByToken,
    slotshim_PyType_GetModuleByToken_DuringGC as PyType_GetModuleByToken_DuringGC,
    slotshim_PyType_GetModuleState as PyType_GetModuleState,
    slotshim_PyType_GetModuleState_DuringGC as PyType_GetModuleState_DuringGC,
};
pub use crate::exports::modules::{
    SlotShim_ModuleDefFromSlots, SlotShim_ModuleFromSlots,
    slotshim_PyABIInfo_Check as PyABIInfo_Check, slotshim_PyModule_Add as PyModule_Add,
    slotshim_PyModule_AddObjectRef as PyModule_AddObjectRef,
    slotshim_PyModule_AddType as PyModule_AddType, slotshim_PyModule_Exec as PyModule_Exec,
    slotshim_PyModule_ExecDef as PyModule_ExecDef,
    slotshim_PyModule_FromDefAndSpec2 as PyModule_FromDefAndSpec2,
    slotshim_PyModule_FromSlotsAndSpec as PyModule_FromSlotsAndSpec,
    slotshim_PyModule_GetDef as PyModule_GetDef,
    slotshim_PyModule_GetState_DuringGC as PyModule_GetState_DuringGC,
    slotshim_PyModule_GetStateSize as PyModule_GetStateSize,
    slotshim_PyModule_GetToken as PyModule_GetToken,
    slotshim_PyModule_GetToken_DuringGC as PyModule_GetToken_DuringGC,
    slotshim_PyModuleDef_Init as PyModuleDef_Init,
};
pub use crate::exports::tokens::{
    slotshim_PyType_GetBaseByToken as PyType_GetBaseByToken,
    slotshim_PyType_GetBaseByToken_DuringGC as PyType_GetBaseByToken_DuringGC,
};

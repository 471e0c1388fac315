//! What SEP 200's headers call.

use core::ffi::{c_int, c_void};

use pyo3_ffi::{Py_ssize_t, PyObject, PyTypeObject};

use super::arguments::{Function, new_reference, quiet, quiet_pointer, status};
use crate::custom_slots::offsets::{self, SlotShim_Offsets};
use crate::custom_slots::{extension, provide, registry};
use crate::runtime::Runtime;

/// Returns a new reference to this interpreter's `extensibletype` metaclass.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyExtensibleType_Import() -> *mut PyTypeObject {
    new_reference(|| registry::import(Runtime::require()?))
}

/// Readies a static `PyHeapExtensibleTypeObject` as an ordinary class, and completes its table.
/// Used by `PyExtensibleType_Ready`, which then sets the metaclass.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_ready_extensible(
    cls: *mut PyTypeObject,
    slot_table_size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes such a class, and the size of its table.
    status(|| unsafe {
        provide::ready_static(Function("PyExtensibleType_Ready").class(cls)?, slot_table_size)
    })
}

/// Returns where the class of `obj` keeps its custom slot count and table, or NULL. Needs no GIL.
/// Used by `customslots.h` under `Py_LIMITED_API`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_custom_slots_of(obj: *mut PyObject) -> *mut c_void {
    quiet_pointer(|| {
        // SAFETY: the caller passes an object.
        Some(extension::of(unsafe { quiet(obj) }?.class()?)?.as_ptr().cast())
    })
}

/// Returns the offsets by which `customslots.h` finds a table inline, or NULL if it must call
/// `slotshim_custom_slots_of`. They never change. Needs no GIL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub extern "C" fn slotshim_offsets() -> *const SlotShim_Offsets {
    Runtime::load().and_then(offsets::find).map_or(core::ptr::null(), core::ptr::from_ref)
}

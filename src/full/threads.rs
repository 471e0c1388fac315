//! What differs without the GIL.

use core::ffi::{c_int, c_void};

use pyo3_ffi::PyObject;

use super::forward::forward;
use crate::exports::arguments::quiet;
use crate::runtime::{Obj, Runtime};

/// `SlotShim_IsFreeThreaded`. Needs no GIL.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_is_free_threaded() -> c_int {
    Runtime::load().is_some_and(|runtime| runtime.version.free_threaded).into()
}

/// `PyUnstable_Object_IsUniquelyReferenced`. Without the GIL a count of 1 does not prove that,
/// so a free-threaded interpreter that lacks the function gets the answer 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_is_unique(obj: *mut PyObject) -> c_int {
    // SAFETY: the caller passes an object.
    let object = unsafe {
        forward!(PyUnstable_Object_IsUniquelyReferenced(obj: Obj) -> c_int);
        quiet(obj)
    };
    object.is_some_and(|it| !it.runtime().version.free_threaded && it.reference_count() == 1).into()
}

/// Says whether a module that is not made from slots needs the GIL. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnstable_Module_SetGIL(
    module: *mut PyObject,
    gil: *mut c_void,
) -> c_int {
    // SAFETY: the caller's own arguments. Only a free-threaded build has the function.
    unsafe { forward!(PyUnstable_Module_SetGIL(module: Obj, gil: *mut c_void) -> c_int) };
    0
}

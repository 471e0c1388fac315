//! Turns the garbage collector on and off. These functions cannot fail, and leave a pending
//! exception alone.

use core::ffi::{CStr, c_int};
use core::ptr::null_mut;

use pyo3_ffi as ffi;

use crate::runtime::{Result, Runtime, check, errors_aside, interpreter, native};

/// Enables the collector. Returns 1 if it was enabled before, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyGC_Enable() -> c_int {
    match native!(PyGC_Enable: fn() -> c_int).found() {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => switch(Some(c"enable")),
    }
}

/// Disables the collector. Returns 1 if it was enabled before, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyGC_Disable() -> c_int {
    match native!(PyGC_Disable: fn() -> c_int).found() {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => switch(Some(c"disable")),
    }
}

/// Returns 1 if the collector is enabled, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyGC_IsEnabled() -> c_int {
    match native!(PyGC_IsEnabled: fn() -> c_int).found() {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => switch(None),
    }
}

/// Calls that function of the `gc` module, if one is named, and returns the earlier state.
fn switch(action: Option<&CStr>) -> c_int {
    let report = |_| {
        // SAFETY: an exception is set, and the call needs no object to blame.
        unsafe { ffi::PyErr_WriteUnraisable(null_mut()) };
        false
    };
    errors_aside(|| through_module(action).unwrap_or_else(report)).into()
}

fn through_module(action: Option<&CStr>) -> Result<bool> {
    let module = interpreter::import(Runtime::require()?, c"gc")?;
    let state = module.attribute(c"isenabled")?.call(&[])?;
    if let Some(action) = action {
        module.attribute(action)?.call(&[])?;
    }
    // SAFETY: the object is live.
    let truth = unsafe { ffi::PyObject_IsTrue(state.as_ptr()) };
    check(truth).map(|()| truth != 0)
}

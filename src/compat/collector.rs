//! Turns the garbage collector on and off. These functions cannot fail, and leave a pending
//! exception alone.

use core::ffi::{CStr, c_int};
use core::ptr::null_mut;

use pyo3_ffi as ffi;

use crate::runtime::{Owned, Result, Runtime, check, native};

/// Enables the collector. Returns 1 if it was enabled before, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyGC_Enable() -> c_int {
    match native!(PyGC_Enable: fn() -> c_int) {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => switch(Some(c"enable")),
    }
}

/// Disables the collector. Returns 1 if it was enabled before, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyGC_Disable() -> c_int {
    match native!(PyGC_Disable: fn() -> c_int) {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => switch(Some(c"disable")),
    }
}

/// Returns 1 if the collector is enabled, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyGC_IsEnabled() -> c_int {
    match native!(PyGC_IsEnabled: fn() -> c_int) {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => switch(None),
    }
}

/// Calls that function of the `gc` module, if one is named, and returns the earlier state.
#[allow(deprecated, reason = "3.8 lacks the functions that replace these")]
fn switch(action: Option<&CStr>) -> c_int {
    let (mut class, mut value, mut traceback) = (null_mut(), null_mut(), null_mut());
    // SAFETY: the GIL is held, and the call fills the three places.
    unsafe { ffi::PyErr_Fetch(&mut class, &mut value, &mut traceback) };
    let was_enabled = through_module(action).unwrap_or_else(|_| {
        // SAFETY: an exception is set, and the call needs no object to blame.
        unsafe { ffi::PyErr_WriteUnraisable(null_mut()) };
        false
    });
    // SAFETY: the call takes back the three references from above.
    unsafe { ffi::PyErr_Restore(class, value, traceback) };
    was_enabled.into()
}

fn through_module(action: Option<&CStr>) -> Result<bool> {
    Runtime::require()?;
    // SAFETY: the runtime is loaded, and the call returns a new reference or NULL.
    let module = unsafe { Owned::new(ffi::PyImport_ImportModule(c"gc".as_ptr())) }?;
    let state = module.attribute(c"isenabled")?.call(&[])?;
    if let Some(action) = action {
        module.attribute(action)?.call(&[])?;
    }
    // SAFETY: the object is live.
    let truth = unsafe { ffi::PyObject_IsTrue(state.as_ptr()) };
    check(truth).map(|()| truth != 0)
}

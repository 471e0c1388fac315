//! Critical sections, for a build that may run without the GIL. An interpreter that lacks these
//! functions has the GIL, so there they do nothing.

use pyo3_ffi::PyObject;

use crate::runtime::{Obj, native};

/// Only the interpreter looks inside.
pub enum PyCriticalSection {}
pub enum PyCriticalSection2 {}

/// Locks `obj` until `section` ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyCriticalSection_Begin(
    section: *mut PyCriticalSection,
    obj: *mut PyObject,
) {
    if let Some(native) = native!(PyCriticalSection_Begin: fn(*mut PyCriticalSection, Obj)).found()
    {
        // SAFETY: the caller's own arguments.
        unsafe { native(section, obj) }
    }
}

/// Ends the thread's innermost section, which is on one object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyCriticalSection_End(section: *mut PyCriticalSection) {
    if let Some(native) = native!(PyCriticalSection_End: fn(*mut PyCriticalSection)).found() {
        // SAFETY: the caller's own argument.
        unsafe { native(section) }
    }
}

/// Locks both objects until `section` ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyCriticalSection2_Begin(
    section: *mut PyCriticalSection2,
    first: *mut PyObject,
    second: *mut PyObject,
) {
    if let Some(native) =
        native!(PyCriticalSection2_Begin: fn(*mut PyCriticalSection2, Obj, Obj)).found()
    {
        // SAFETY: the caller's own arguments.
        unsafe { native(section, first, second) }
    }
}

/// Ends the thread's innermost section, which is on two objects.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyCriticalSection2_End(section: *mut PyCriticalSection2) {
    if let Some(native) = native!(PyCriticalSection2_End: fn(*mut PyCriticalSection2)).found() {
        // SAFETY: the caller's own argument.
        unsafe { native(section) }
    }
}

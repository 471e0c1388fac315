//! The interpreter's functions for a `PyMemberDef`. They count as stable ABI, but on Windows
//! `python3.dll` lacks them before 3.10, so an extension cannot import them.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::PyObject;

use crate::runtime::{Runtime, native, raise};

/// Raises for a function that was not found, which none is on an unsupported interpreter.
#[cold]
fn missing(name: &str) {
    if Runtime::require().is_ok() {
        raise!(System, "slotshim needs {name}, which this CPython does not export");
    }
}

/// Calls the interpreter's own `PyMember_GetOne`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_read_member(
    obj: *const c_char,
    member: *mut c_void,
) -> *mut PyObject {
    let Some(read) = native!(PyMember_GetOne: fn(*const c_char, *mut c_void) -> *mut PyObject)
    else {
        missing("PyMember_GetOne");
        return null_mut();
    };
    // SAFETY: the caller's own arguments.
    unsafe { read(obj, member) }
}

/// Calls the interpreter's own `PyMember_SetOne`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_write_member(
    obj: *mut c_char,
    member: *mut c_void,
    value: *mut PyObject,
) -> c_int {
    let Some(write) =
        native!(PyMember_SetOne: fn(*mut c_char, *mut c_void, *mut PyObject) -> c_int)
    else {
        missing("PyMember_SetOne");
        return -1;
    };
    // SAFETY: the caller's own arguments.
    unsafe { write(obj, member, value) }
}

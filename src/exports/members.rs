//! The interpreter's functions for a `PyMemberDef`. They count as stable ABI, but on Windows
//! `python3.dll` lacks them before 3.10, so an extension cannot import them.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::PyObject;

use crate::runtime::{Native, Result, Runtime, native};

/// On an unsupported interpreter no function is found, and the exception says why.
fn require<F: Copy>(native: Native<F>) -> Result<F> {
    if native.found().is_none() {
        Runtime::require()?;
    }
    native.require()
}

/// Calls the interpreter's own `PyMember_GetOne`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_read_member(
    obj: *const c_char,
    member: *mut c_void,
) -> *mut PyObject {
    let native = native!(PyMember_GetOne: fn(*const c_char, *mut c_void) -> *mut PyObject);
    // SAFETY: the caller's own arguments.
    require(native).map_or(null_mut(), |read| unsafe { read(obj, member) })
}

/// Calls the interpreter's own `PyMember_SetOne`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_write_member(
    obj: *mut c_char,
    member: *mut c_void,
    value: *mut PyObject,
) -> c_int {
    let native = native!(PyMember_SetOne: fn(*mut c_char, *mut c_void, *mut PyObject) -> c_int);
    // SAFETY: the caller's own arguments.
    require(native).map_or(-1, |write| unsafe { write(obj, member, value) })
}

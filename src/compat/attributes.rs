//! Attributes that may be absent, of any object and of the `sys` module.

use core::ffi::{CStr, c_int};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyObject};

use super::fallback::{argument, private, store_found};
use super::forward::jump;
use crate::runtime::{Obj, Object, Raised, Result, flags, native, raise};

/// Stores a new reference to the attribute, or NULL. Returns 1, 0 if there is none, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_GetOptionalAttr(
    obj: *mut PyObject,
    name: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    // SAFETY: both functions take the caller's own arguments.
    unsafe {
        jump!(
            PyObject_GetOptionalAttr(obj: Obj, name: Obj, result: *mut Obj) -> c_int,
            else look_up
        )
    }
}

/// Before 3.13 the function has a private name, under which a miss builds no exception either.
unsafe extern "C" fn look_up(obj: Obj, name: Obj, result: *mut Obj) -> c_int {
    match private(native!(_PyObject_LookupAttr: fn(Obj, Obj, *mut Obj) -> c_int).require()) {
        // SAFETY: the caller's own arguments.
        Ok(native) => unsafe { native(obj, name, result) },
        // SAFETY: the caller passes a place.
        Err(raised) => unsafe { store_found(Err(raised), result) },
    }
}

/// Stores a new reference to an attribute of `sys`, or NULL. Returns 1, 0 if there is none, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PySys_GetOptionalAttr(
    name: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    if let Some(native) = native!(PySys_GetOptionalAttr: fn(Obj, *mut Obj) -> c_int).found() {
        // SAFETY: the caller's own arguments.
        return unsafe { native(name, result) };
    }
    // SAFETY: the caller passes a place. Every failure below leaves NULL there.
    unsafe { *result = null_mut() };
    // SAFETY: the caller passes an object.
    let Ok(name) = (unsafe { argument(name) }) else { return -1 };
    // 3.14 has it under a private name, and so do the later releases of 3.13.
    let native = native!(_PySys_GetOptionalAttr: fn(Obj, *mut Obj) -> c_int).found();
    match native.filter(|_| name.runtime().version.is_known()) {
        // SAFETY: the caller's own arguments.
        Some(native) => unsafe { native(name.as_ptr(), result) },
        // SAFETY: the caller passes a place, and `sys` holds the value until it is rebound. The
        // limits name the releases in which another thread could do that meanwhile.
        None => unsafe { store_found(borrow_from_sys(name), result) },
    }
}

fn borrow_from_sys(name: Object) -> Result<Option<Object>> {
    if !name.is(flags::UNICODE_SUBCLASS) {
        return Err(raise!(Type, "an attribute's name must be str, not {}", name.class_name()));
    }
    let Ok(encoded) = name.to_utf8() else {
        return forgive_surrogates();
    };
    // SAFETY: the object is `bytes`, whose data is followed by a NUL.
    let text = unsafe {
        let size = ffi::PyBytes_Size(encoded.as_ptr()) as usize;
        core::slice::from_raw_parts(ffi::PyBytes_AsString(encoded.as_ptr()).cast(), size + 1)
    };
    // A name with a NUL in it must not find the attribute that its first part names.
    let Ok(text) = CStr::from_bytes_with_nul(text) else { return Ok(None) };
    // SAFETY: the call returns a borrowed reference, or NULL without an exception.
    Ok(unsafe { Object::new(ffi::PySys_GetObject(text.as_ptr())) })
}

/// A name that UTF-8 cannot express counts as absent.
fn forgive_surrogates<'a>() -> Result<Option<Object<'a>>> {
    // SAFETY: the GIL is held, and the class is set before any extension runs.
    if unsafe { ffi::PyErr_ExceptionMatches(ffi::PyExc_MemoryError) } != 0 {
        return Err(Raised);
    }
    // SAFETY: the GIL is held.
    unsafe { ffi::PyErr_Clear() };
    Ok(None)
}

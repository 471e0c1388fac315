//! What the emulations share.

use core::ffi::c_int;

use pyo3_ffi::{self as ffi, PyObject};

use crate::runtime::{Object, Result, Runtime, flags, raise};

/// The runtime, if its private fields and functions are known.
pub fn known_runtime() -> Result<&'static Runtime> {
    let runtime = Some(Runtime::require()?).filter(|runtime| runtime.version.is_known());
    runtime.ok_or_else(|| {
        raise!(System, "this CPython does not export a function that slotshim needs")
    })
}

/// Passes on a function from `native!` whose signature only known versions are sure to have.
pub fn private<F>(function: Result<F>) -> Result<F> {
    function.and_then(|function| known_runtime().map(|_| function))
}

/// An argument that must not be NULL.
///
/// # Safety
/// `pointer` is NULL or a live object.
pub unsafe fn argument<'a>(pointer: *mut PyObject) -> Result<Object<'a>> {
    Runtime::require()?;
    // SAFETY: the runtime is loaded, and the caller vouches for the pointer.
    unsafe { Object::new(pointer) }.ok_or_else(|| raise!(System, "an argument is NULL"))
}

/// Makes a new reference of a borrowed one, which may be NULL.
///
/// # Safety
/// `borrowed` is NULL or a live object.
pub unsafe fn incref(borrowed: *mut PyObject) -> *mut PyObject {
    // SAFETY: the call accepts NULL.
    unsafe { ffi::Py_IncRef(borrowed) };
    borrowed
}

/// The object, or a `SystemError` if it is not a dict.
pub fn require_dict(object: Object) -> Result<Object> {
    if !object.is(flags::DICT_SUBCLASS) {
        return Err(raise!(System, "expected a dict, not {}", object.class_name()));
    }
    Ok(object)
}

/// Ends a lookup: stores the value that it found, or NULL, and returns 1, 0 or -1.
///
/// # Safety
/// `result` can be written, and the value is a live object, which may be borrowed.
pub unsafe fn store_found(found: Result<Option<Object>>, result: *mut *mut PyObject) -> c_int {
    let status = found.as_ref().map_or(-1, |value| value.is_some().into());
    // SAFETY: the caller's promises.
    unsafe { *result = incref(Object::or_null(found.ok().flatten())) };
    status
}

//! Estimating an object's length, and reporting an error that cannot be raised.

use core::ffi::c_char;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use super::forward::{forward, known};
use crate::compat::fallback::argument;
use crate::runtime::{Obj, Object, Owned, Result, errors_aside, interpreter};

/// As `operator.length_hint`. Returns -1 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_LengthHint(
    obj: *mut PyObject,
    otherwise: Py_ssize_t,
) -> Py_ssize_t {
    // SAFETY: the caller's own arguments.
    unsafe { forward!(PyObject_LengthHint(obj: Obj, otherwise: isize) -> isize) };
    let estimate = || -> Result<isize> {
        // SAFETY: the caller passes an object.
        let object = unsafe { argument(obj) }?;
        let otherwise = Owned::int(object.runtime(), otherwise as i64)?;
        let function =
            interpreter::import(object.runtime(), c"operator")?.attribute(c"length_hint")?;
        let length = function.call(&[object, otherwise.object()])?;
        // SAFETY: the length is an `int`.
        Ok(unsafe { ffi::PyLong_AsSsize_t(length.as_ptr()) })
    };
    estimate().unwrap_or(-1)
}

/// `PyErr_FormatUnraisable`, for a message that is a `str` or NULL. It clears the exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_write_unraisable(message: *mut PyObject) {
    type Formatter = unsafe extern "C" fn(*const c_char, ...);
    // SAFETY: an exception is set, and the message suits each call.
    unsafe {
        match known!(PyErr_FormatUnraisable: Formatter) {
            _ if message.is_null() => ffi::PyErr_WriteUnraisable(null_mut()),
            Some(native) => native(c"%U".as_ptr(), message),
            None if write_with_usual_start(message).is_some() => {}
            None => ffi::PyErr_WriteUnraisable(message),
        }
    }
}

/// Before 3.13, the interpreter can report only a message that starts with these words.
///
/// # Safety
/// An exception is set, and `message` is a `str`.
unsafe fn write_with_usual_start(message: Obj) -> Option<()> {
    let native = known!(_PyErr_WriteUnraisableMsg: fn(*const c_char, Obj))?;
    // SAFETY: `known!` has loaded the runtime, and the message is live.
    let message = unsafe { Object::new(message) }?;
    let bytes = errors_aside(|| message.to_utf8()).ok()?;
    // SAFETY: the text of `bytes` ends in a NUL, and so does any end of it.
    unsafe {
        let text = core::ffi::CStr::from_ptr(ffi::PyBytes_AsString(bytes.as_ptr()));
        let rest = text.to_bytes_with_nul().strip_prefix(b"Exception ignored ")?;
        native(rest.as_ptr().cast(), null_mut());
    }
    Some(())
}

//! A `str` as UTF-8.

use core::ffi::{c_char, c_int};
use core::ptr::null;

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use crate::runtime::native;

type Text = *const c_char;

/// Returns the UTF-8 that a `str` keeps for as long as it lives. Unless `size` is NULL, stores the
/// number of bytes there, or -1 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicode_AsUTF8AndSize(
    unicode: *mut PyObject,
    size: *mut Py_ssize_t,
) -> *const c_char {
    if !size.is_null() {
        // SAFETY: the caller passes a place. Before 3.13, a failure leaves it untouched.
        unsafe { *size = -1 };
    }
    let native =
        native!(PyUnicode_AsUTF8AndSize: fn(*mut PyObject, *mut Py_ssize_t) -> Text).require();
    // SAFETY: the caller's own arguments.
    native.map_or(null(), |native| unsafe { native(unicode, size) })
}

/// Returns 1 if `size` bytes of UTF-8 equal the `str`, and 0 if not. It never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicode_EqualToUTF8AndSize(
    unicode: *mut PyObject,
    string: *const c_char,
    size: Py_ssize_t,
) -> c_int {
    let native =
        native!(PyUnicode_EqualToUTF8AndSize: fn(*mut PyObject, Text, isize) -> c_int).found();
    if let Some(native) = native {
        // SAFETY: the caller's own arguments.
        return unsafe { native(unicode, string, size) };
    }
    // SAFETY: the caller passes a `str`.
    let length = unsafe { ffi::PyUnicode_GetLength(unicode) };
    // A character takes one to four bytes.
    if length < 0 || size < length || size / 4 > length {
        return 0;
    }
    // SAFETY: the caller passes that many bytes, and the size is not negative.
    let bytes = unsafe { core::slice::from_raw_parts(string.cast(), size as usize) };
    // Comparing characters needs no memory, so it cannot fail or disturb a pending exception.
    // SAFETY: each index is within the `str`.
    let characters = (0..length).map(|index| unsafe { ffi::PyUnicode_ReadChar(unicode, index) });
    core::str::from_utf8(bytes).is_ok_and(|text| text.chars().map(u32::from).eq(characters)).into()
}

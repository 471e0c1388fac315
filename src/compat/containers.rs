//! Items of dicts, lists, mappings and iterators.

use core::ffi::c_int;

use pyo3_ffi::{self as ffi, PyObject};

use crate::runtime::native;

/// Stores a new reference to the value for `key`, or NULL. Returns 1, 0 if there is none, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDict_GetItemRef(
    dict: *mut PyObject,
    key: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    type Object = *mut PyObject;
    if let Some(native) = native!(PyDict_GetItemRef: fn(Object, Object, *mut Object) -> c_int) {
        // SAFETY: the caller's own arguments.
        return unsafe { native(dict, key, result) };
    }
    // SAFETY: the caller passes objects, and a place for the result. `Py_IncRef` takes NULL.
    unsafe {
        *result = ffi::PyDict_GetItemWithError(dict, key);
        ffi::Py_IncRef(*result);
        if (*result).is_null() { -c_int::from(!ffi::PyErr_Occurred().is_null()) } else { 1 }
    }
}

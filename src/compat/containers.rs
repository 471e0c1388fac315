//! Items of dicts and lists.

use core::ffi::c_int;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use super::fallback::{argument, incref};
use super::forward::jump;
use crate::runtime::{Obj, flags, native, raise};

/// Stores a new reference to the value for `key`, or NULL. Returns 1, 0 if there is none, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDict_GetItemRef(
    dict: *mut PyObject,
    key: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    // SAFETY: both functions take the caller's own arguments.
    unsafe {
        jump!(
            PyDict_GetItemRef(dict: Obj, key: Obj, result: *mut Obj) -> c_int,
            else dict_item
        )
    }
}

unsafe extern "C" fn dict_item(dict: Obj, key: Obj, result: *mut Obj) -> c_int {
    // SAFETY: the caller passes objects and a place, and the GIL protects the borrowed value.
    unsafe {
        *result = incref(ffi::PyDict_GetItemWithError(dict, key));
        if (*result).is_null() { -c_int::from(!ffi::PyErr_Occurred().is_null()) } else { 1 }
    }
}

/// Returns the item at `index`, which does not count from the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyList_GetItemRef(
    list: *mut PyObject,
    index: Py_ssize_t,
) -> *mut PyObject {
    let native = native!(PyList_GetItemRef: fn(Obj, Py_ssize_t) -> Obj).found();
    // SAFETY: both functions take the caller's own arguments.
    unsafe { native.unwrap_or(list_item)(list, index) }
}

unsafe extern "C" fn list_item(list: Obj, index: Py_ssize_t) -> Obj {
    // SAFETY: the caller passes an object.
    let Ok(object) = (unsafe { argument(list) }) else { return null_mut() };
    if !object.is(flags::LIST_SUBCLASS) {
        raise!(Type, "expected a list, not {}", object.class_name());
        return null_mut();
    }
    // SAFETY: the call checks the index, and the GIL protects the borrowed item.
    unsafe { incref(ffi::PyList_GetItem(list, index)) }
}

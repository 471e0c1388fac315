//! Items of dicts and lists.

use core::ffi::c_int;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use super::fallback::{argument, new_reference};
use super::forward::{jump, required};
use crate::runtime::{Result, flags, native, raise};

type Pointer = *mut PyObject;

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
            PyDict_GetItemRef(dict: Pointer, key: Pointer, result: *mut Pointer) -> c_int,
            else dict_item
        )
    }
}

unsafe extern "C" fn dict_item(dict: Pointer, key: Pointer, result: *mut Pointer) -> c_int {
    // SAFETY: the caller passes objects and a place, and the GIL protects the borrowed value.
    unsafe {
        *result = new_reference(ffi::PyDict_GetItemWithError(dict, key));
        if (*result).is_null() { -c_int::from(!ffi::PyErr_Occurred().is_null()) } else { 1 }
    }
}

/// Inserts `default_value` unless the dict has `key`. Unless `result` is NULL, stores there a new
/// reference to the key's value, or NULL. Returns 1 if the key was present, 0 if it was not, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDict_SetDefaultRef(
    dict: *mut PyObject,
    key: *mut PyObject,
    default_value: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    let native =
        native!(PyDict_SetDefaultRef: fn(Pointer, Pointer, Pointer, *mut Pointer) -> c_int);
    if let Some(native) = native {
        // SAFETY: the caller's own arguments.
        return unsafe { native(dict, key, default_value, result) };
    }
    // SAFETY: the caller passes three objects.
    let (value, status) =
        unsafe { set_default(dict, key, default_value) }.unwrap_or((null_mut(), -1));
    if !result.is_null() {
        // SAFETY: the caller passes a place, and the dict still holds the value.
        unsafe { *result = new_reference(value) };
    }
    status
}

/// The borrowed value and the status. One call both looks and inserts, so the key is hashed once
/// and no other thread can come between the two.
unsafe fn set_default(dict: Pointer, key: Pointer, default: Pointer) -> Result<(Pointer, c_int)> {
    let native = required!(PyDict_SetDefault: fn(Pointer, Pointer, Pointer) -> Pointer)?;
    // SAFETY: the arguments are objects, and both functions reject what is not a dict.
    let (before, value) = unsafe { (ffi::PyDict_Size(dict), native(dict, key, default)) };
    if value.is_null() {
        return Ok((value, -1));
    }
    // SAFETY: the call above accepted the dict.
    let was_inserted = value == default && unsafe { ffi::PyDict_Size(dict) } != before;
    Ok((value, c_int::from(!was_inserted)))
}

/// Returns the item at `index`, which does not count from the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyList_GetItemRef(
    list: *mut PyObject,
    index: Py_ssize_t,
) -> *mut PyObject {
    let native = native!(PyList_GetItemRef: fn(Pointer, Py_ssize_t) -> Pointer);
    // SAFETY: both functions take the caller's own arguments.
    unsafe { native.unwrap_or(list_item)(list, index) }
}

unsafe extern "C" fn list_item(list: Pointer, index: Py_ssize_t) -> Pointer {
    // SAFETY: the caller passes an object.
    let Ok(object) = (unsafe { argument(list) }) else { return null_mut() };
    if !object.is(flags::LIST_SUBCLASS) {
        raise!(Type, "expected a list, not {}", object.class_name());
        return null_mut();
    }
    // SAFETY: the call checks the index, and the GIL protects the borrowed item.
    unsafe { new_reference(ffi::PyList_GetItem(list, index)) }
}

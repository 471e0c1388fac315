//! Makes a class from slots, with PyO3's types.

use core::ffi::{CStr, c_int, c_void};
use std::vec::Vec;

use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::ffi::{self, PySlot};

pub fn pointer<T>(id: c_int, value: *const T) -> PySlot {
    ffi::PySlot_PTR(id, value.cast::<c_void>().cast_mut())
}

/// # Safety
/// Each slot has a valid value of the type that its ID needs.
pub unsafe fn make_class<'py>(
    py: Python<'py>,
    name: &CStr,
    flags: impl Into<u64>,
    mut slots: Vec<PySlot>,
) -> PyResult<Bound<'py, PyType>> {
    slots.push(pointer(ffi::Py_tp_name, name.as_ptr()));
    slots.push(ffi::PySlot_UINT64(ffi::Py_tp_flags, flags.into()));
    slots.push(ffi::PySlot_END());
    // SAFETY: the array is valid and terminated, and the result is a new reference or NULL.
    let class =
        unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyType_FromSlots(slots.as_mut_ptr())) };
    Ok(class?.cast_into()?)
}

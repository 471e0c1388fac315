//! From an object to its type data, by a key.

use core::ffi::{c_int, c_void};

use pyo3_ffi::PyObject;

use super::arguments::{Function, quiet, quiet_pointer, status};
use crate::abi::key::SlotShim_Key;
use crate::types::inspect::key;

/// Stores in `key` where the instances of `cls` keep its type data. The class's `Py_tp_token` must
/// be `key`. A key may be bound again, but only to the same offset.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn SlotShim_KeyBind(key: *mut SlotShim_Key, cls: *mut PyObject) -> c_int {
    let function = Function("SlotShim_KeyBind");
    // SAFETY: the caller passes a key and an object.
    status(|| unsafe { key::bind(function.given(key)?.as_ref(), function.class(cls)?) })
}

/// Returns the type data that `key` is bound to, or NULL if `obj` is not an instance of such a
/// class. Never sets an exception, and may be called in `tp_traverse`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn SlotShim_FindData(
    obj: *mut PyObject,
    key: *const SlotShim_Key,
) -> *mut c_void {
    quiet_pointer(|| {
        // SAFETY: the caller passes an object and a key.
        let (object, key) = unsafe { (quiet(obj)?, key.as_ref()?) };
        key::owner(object, key)?;
        Some(object.at(key::offset(key)?))
    })
}

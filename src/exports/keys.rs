//! From an object to its type data, by a key.

use core::ffi::{c_int, c_void};

use pyo3_ffi::PyObject;

use super::arguments::{Function, quiet, quiet_pointer, status};
use crate::abi::key::SlotShim_Key;
use crate::runtime::{Object, Runtime};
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
    // The usual case is kept free of calls, so that it saves no registers.
    let exact = || {
        Runtime::loaded()?;
        // SAFETY: the runtime is loaded, and the caller passes an object and a key.
        let (object, key) = unsafe { (Object::new(obj)?, key.as_ref()?) };
        key::is_exact(object, key).then(|| key::data(object, key))?
    };
    // SAFETY: the caller's own arguments.
    exact().unwrap_or_else(|| unsafe { search(obj, key) })
}

/// `SlotShim_FindData`, for any object.
#[inline(never)]
unsafe fn search(obj: *mut PyObject, key: *const SlotShim_Key) -> *mut c_void {
    quiet_pointer(|| {
        // SAFETY: the caller passes an object and a key.
        let (object, key) = unsafe { (quiet(obj)?, key.as_ref()?) };
        key::owner(object, key).and(key::data(object, key))
    })
}

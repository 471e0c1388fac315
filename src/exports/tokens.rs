//! From a class to a base with a token.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::PyTypeObject;

use super::arguments::{Function, quiet_class, status, store};
use crate::runtime::{Class, Object, Runtime, When};
use crate::types::inspect::lookup;

/// Looks for the first class in the MRO of `cls` that has `token`. Returns 1, 0 or -1, and stores
/// a new reference or NULL in `*result` unless `result` is NULL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetBaseByToken(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    let native = Runtime::load().and_then(|runtime| runtime.native.base_by_token.found());
    if let Some(native) = native.filter(|_| !cls.is_null()) {
        // SAFETY: the caller's own arguments.
        return unsafe { native(cls, token, result) };
    }
    // SAFETY: the caller passes an object.
    let Some(class) = unsafe { quiet_class(cls) }.filter(|_| !token.is_null()) else {
        // SAFETY: the caller's own arguments.
        return unsafe { refuse(cls, token, result) };
    };
    let keep = |base: Class| if result.is_null() { null_mut() } else { base.to_owned().into_ptr() };
    let base = lookup::base_by_token(class, token, When::Running, keep);
    // SAFETY: the caller passes NULL or a place for the result.
    unsafe { store(result, base.unwrap_or(null_mut())) };
    base.is_some().into()
}

/// Raises for the argument of `PyType_GetBaseByToken` that is wrong. A static class that is not
/// ready is no mistake, and has no token.
#[cold]
unsafe fn refuse(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    let function = Function("PyType_GetBaseByToken");
    // SAFETY: the caller passes an object, and NULL or a place for the result.
    status(|| unsafe {
        store(result, null_mut());
        function.given(token).and_then(|_| function.class(cls)).map(drop)
    })
}

/// As `PyType_GetBaseByToken`, for `tp_traverse`: borrows, and never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetBaseByToken_DuringGC(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    // SAFETY: the caller passes an object.
    let class = unsafe { quiet_class(cls) }.filter(|_| !token.is_null());
    let base = class.and_then(|class| lookup::base_by_token_during_gc(class, token));
    // SAFETY: the caller passes NULL or a place for the result.
    unsafe { store(result, Object::or_null(base)) };
    if class.is_some() { base.is_some().into() } else { -1 }
}

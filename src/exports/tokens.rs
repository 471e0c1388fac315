//! From a class to a base with a token.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyTypeObject};

use super::arguments::{Function, store};
use super::lookup::quiet_class;
use crate::runtime::{Object, Runtime};
use crate::types::lookup;
use crate::types::quick_token::{self, Search};

/// Looks for the first class in the MRO of `cls` that has `token`. Returns 1, 0 or -1, and stores
/// a new reference or NULL in `*result` unless `result` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetBaseByToken(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    // SAFETY: the caller passes an object, and NULL or a place for the result.
    unsafe {
        match quick_token::search(cls, token) {
            Search::Found(_) if result.is_null() => 1,
            Search::Found(base) => found(base, result),
            Search::Absent => {
                store(result, null_mut());
                0
            }
            Search::Undecided => {
                let native = Runtime::loaded().and_then(|runtime| runtime.native.base_by_token);
                native.filter(|_| !cls.is_null()).unwrap_or(search)(cls, token, result)
            }
        }
    }
}

/// The general search, with its checks. `extern "C"`, like `found`, so that a jump reaches it.
#[inline(never)]
unsafe extern "C" fn search(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    let function = Function::named(c"PyType_GetBaseByToken");
    // SAFETY: the caller passes an object, and NULL or a place for the result.
    unsafe {
        store(result, null_mut());
        let checked =
            if token.is_null() { Err(function.null_argument()) } else { function.class(cls) };
        checked.map_or(-1, |class| {
            lookup::base_by_token(class, token).map_or(0, |base| found(base.as_ptr(), result))
        })
    }
}

#[inline(never)]
unsafe extern "C" fn found(base: *mut PyTypeObject, result: *mut *mut PyTypeObject) -> c_int {
    if !result.is_null() {
        // SAFETY: this is a live class, and a place for the result.
        unsafe {
            result.write(base);
            ffi::Py_IncRef(base.cast());
        }
    }
    // Hidden from the optimiser, which would otherwise give the quick search a stack frame.
    core::hint::black_box(1)
}

/// As `PyType_GetBaseByToken`, for `tp_traverse`: borrows, and never sets an exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetBaseByToken_DuringGC(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    // SAFETY: the caller passes an object, and NULL or a place for the result.
    unsafe {
        if let Search::Found(base) = quick_token::search(cls, token) {
            store(result, base);
            return 1;
        }
        let class = quiet_class(cls).filter(|_| !token.is_null());
        let base = class.and_then(|class| lookup::base_by_token(class, token));
        store(result, Object::or_null(base));
        if class.is_some() { base.is_some().into() } else { -1 }
    }
}

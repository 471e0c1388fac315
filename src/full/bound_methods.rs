//! Bound methods, whose class the stable ABI does not name.

use pyo3_ffi::PyObject;

use super::forward::forward;
use super::named_classes::METHOD;
use crate::compat::fallback::argument;
use crate::exports::arguments::{new_reference, pointer};
use crate::runtime::{Obj, Result, raise};

/// Binds a callable to an object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMethod_New(
    function: *mut PyObject,
    receiver: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller passes objects.
    unsafe {
        forward!(PyMethod_New(function: Obj, receiver: Obj) -> Obj);
        new_reference(|| METHOD.get()?.call(&[argument(function)?, argument(receiver)?]))
    }
}

/// # Safety
/// `method` is NULL or a live object.
unsafe fn part(method: Obj, name: &core::ffi::CStr) -> Result<Obj> {
    // SAFETY: the caller's promise.
    let method = unsafe { argument(method) }?;
    if method.class() != Some(METHOD.get()?) {
        return Err(raise!(System, "expected a method, not {}", method.class_name()));
    }
    // The method keeps both of its parts alive.
    Ok(method.attribute(name)?.as_ptr())
}

/// Returns a borrowed reference to a method's `__func__`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMethod_Function(method: *mut PyObject) -> *mut PyObject {
    // SAFETY: the caller passes an object.
    unsafe {
        forward!(PyMethod_Function(method: Obj) -> Obj);
        pointer(|| part(method, c"__func__"))
    }
}

/// Returns a borrowed reference to a method's `__self__`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMethod_Self(method: *mut PyObject) -> *mut PyObject {
    // SAFETY: the caller passes an object.
    unsafe {
        forward!(PyMethod_Self(method: Obj) -> Obj);
        pointer(|| part(method, c"__self__"))
    }
}

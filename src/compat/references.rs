//! Weak references.

use core::ffi::c_int;

use pyo3_ffi::{self as ffi, PyObject};

use super::fallback::{argument, private, store_found};
use crate::runtime::{Obj, Object, Owned, Result, native, raise};

/// Stores a new reference to what a weak reference or a proxy refers to, or NULL. Returns 1, 0 if
/// that object is dead, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyWeakref_GetRef(
    reference: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    if let Some(native) = native!(PyWeakref_GetRef: fn(Obj, *mut Obj) -> c_int).found() {
        // SAFETY: the caller's own arguments.
        return unsafe { native(reference, result) };
    }
    // SAFETY: the caller passes an object or NULL, and a place. The GIL keeps the referent alive.
    unsafe { store_found(argument(reference).and_then(referent), result) }
}

fn referent(reference: Object) -> Result<Option<Object>> {
    // The function is deprecated, so importing it could keep a later version from loading us.
    let borrow = private(native!(PyWeakref_GetObject: fn(Obj) -> Obj).require())?;
    // SAFETY: the call accepts any object, and returns a borrowed reference or NULL.
    let Some(referent) = (unsafe { Object::new(borrow(reference.as_ptr())) }) else {
        return Err(raise!(Type, "expected a weak reference, not {}", reference.class_name()));
    };
    // SAFETY: an empty format takes no values and builds `None`, which pyo3-ffi reaches only
    // through a function that 3.8 lacks.
    let none = unsafe { Owned::new(ffi::Py_BuildValue(c"".as_ptr())) }?;
    // `None` stands for a dead object, and is itself never the target of a weak reference.
    Ok(Some(referent).filter(|&referent| referent != none.object()))
}

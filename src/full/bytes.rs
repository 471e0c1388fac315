//! Resizing, joining and hashing bytes.

use core::ffi::{c_int, c_void};
use core::ptr::{null, null_mut};

use pyo3_ffi::{self as ffi, Py_hash_t, Py_ssize_t, PyObject};

use super::forward::{forward, known};
use crate::compat::fallback::argument;
use crate::exports::arguments::{new_reference, status};
use crate::runtime::{Class, Obj, Owned, Result, Runtime, check, errors_aside, flags, raise};

/// Gives a `bytes` object another size, which may replace it. On failure it releases the object,
/// stores NULL and returns -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim__PyBytes_Resize(
    place: *mut *mut PyObject,
    size: Py_ssize_t,
) -> c_int {
    status(|| {
        // SAFETY: the caller passes a place that holds a reference.
        let old = unsafe { argument(*place).and_then(|_| Owned::new(place.replace(null_mut()))) }?;
        if !old.object().is(flags::BYTES_SUBCLASS) || size < 0 {
            return Err(raise!(System, "_PyBytes_Resize needs bytes, and a size of 0 or more"));
        }
        // SAFETY: the object is `bytes`, and the place is the caller's.
        unsafe { *place = resized(old, size)?.into_ptr() };
        Ok(())
    })
}

/// # Safety
/// `old` is a `bytes` object, and `size` is not negative.
pub unsafe fn resized(old: Owned, size: isize) -> Result<Owned> {
    // SAFETY: the caller's promise.
    let old_size = unsafe { ffi::PyBytes_Size(old.as_ptr()) };
    if old_size == size {
        return Ok(old);
    }
    // Before 3.13, the interpreter's function refuses an object that has a second reference.
    let native = known!(_PyBytes_Resize: fn(*mut Obj, isize) -> c_int);
    if let Some(native) = native.filter(|_| old.object().reference_count() == 1) {
        let mut bytes = old.into_ptr();
        // SAFETY: the call takes over the reference, and stores another unless it fails.
        return unsafe { check(native(&mut bytes, size)).and_then(|()| Owned::new(bytes)) };
    }
    // SAFETY: the new object has no other user unless it is empty, and both have that many bytes.
    unsafe {
        let new = Owned::new(ffi::PyBytes_FromStringAndSize(null(), size))?;
        let (from, to) = (ffi::PyBytes_AsString(old.as_ptr()), ffi::PyBytes_AsString(new.as_ptr()));
        to.copy_from(from, size.min(old_size) as usize);
        Ok(new)
    }
}

/// Returns `separator.join(iterable)`. The separator must be `bytes`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytes_Join(
    separator: *mut PyObject,
    iterable: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { forward!(PyBytes_Join(separator: Obj, iterable: Obj) -> Obj) };
    new_reference(|| {
        // SAFETY: the caller passes objects or NULL.
        let (separator, iterable) = unsafe { (argument(separator)?, argument(iterable)?) };
        Class::bytes(separator.runtime()).attribute(c"join")?.call(&[separator, iterable])
    })
}

/// Returns the hash that a `bytes` object with this content has. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_Py_HashBuffer(
    data: *const c_void,
    size: Py_ssize_t,
) -> Py_hash_t {
    // SAFETY: under either name, the function reads that many bytes.
    unsafe {
        forward!(Py_HashBuffer(data: *const c_void, size: isize) -> Py_hash_t);
        forward!(_Py_HashBytes(data: *const c_void, size: isize) -> Py_hash_t);
    }
    // SAFETY: the runtime is loaded, and the caller passes that many bytes.
    let hash = |_| unsafe {
        let bytes = Owned::new(ffi::PyBytes_FromStringAndSize(data.cast(), size)).ok()?;
        Some(ffi::PyObject_Hash(bytes.as_ptr()))
    };
    errors_aside(|| Runtime::load().and_then(hash)).unwrap_or(0)
}

//! Changing a dict in one step, which hashes the key once and is safe without the GIL.

use core::ffi::c_int;
use core::ptr::null_mut;

use pyo3_ffi::PyObject;

use super::forward::{forward, known};
use crate::compat::fallback::{argument, require_dict};
use crate::exports::arguments::{pointer, store};
use crate::runtime::{Class, Obj, Object, Owned, Result};

/// As `dict.setdefault`. The result is borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDict_SetDefault(
    dict: *mut PyObject,
    key: *mut PyObject,
    value: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { forward!(PyDict_SetDefault(dict: Obj, key: Obj, value: Obj) -> Obj) };
    pointer(|| {
        // SAFETY: the caller passes objects.
        let (dict, key, value) =
            unsafe { (require_dict(argument(dict)?)?, argument(key)?, argument(value)?) };
        // The dict keeps the result alive.
        Ok(Class::dict_(dict.runtime())
            .attribute(c"setdefault")?
            .call(&[dict, key, value])?
            .as_ptr())
    })
}

/// Removes a key. Unless `result` is NULL, stores a new reference to its value there, or NULL.
/// Returns 1, 0 if there is no such key, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDict_Pop(
    dict: *mut PyObject,
    key: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    // SAFETY: the caller passes objects, and NULL or a place.
    unsafe {
        forward!(PyDict_Pop(dict: Obj, key: Obj, result: *mut Obj) -> c_int);
        let popped =
            argument(dict).and_then(require_dict).and_then(|dict| pop(dict, argument(key)?));
        let status = popped.as_ref().map_or(-1, |value| value.is_some().into());
        let value = popped.ok().flatten().filter(|_| !result.is_null());
        store(result, value.map_or(null_mut(), Owned::into_ptr));
        status
    }
}

fn pop(dict: Object, key: Object) -> Result<Option<Owned>> {
    let runtime = dict.runtime();
    let absent = Owned::placeholder(runtime)?;
    let value = match known!(_PyDict_Pop: fn(Obj, Obj, Obj) -> Obj) {
        // SAFETY: the call takes a dict, and returns a new reference to the value or the default.
        Some(native) => unsafe { Owned::new(native(dict.as_ptr(), key.as_ptr(), absent.as_ptr())) },
        None => Class::dict_(runtime).attribute(c"pop")?.call(&[dict, key, absent.object()]),
    }?;
    Ok(Some(value).filter(|value| value.object() != absent.object()))
}

//! The arguments of an exception, and the exception classes that older versions lack.

use core::ptr::{NonNull, null_mut};

use pyo3_ffi::{self as ffi, PyObject};

use super::fallback::{argument, incref, known_runtime};
use crate::runtime::{Obj, Result, fields, native};

/// Returns the `args` that an exception stores, even if its class overrides that attribute.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyException_GetArgs(exc: *mut PyObject) -> *mut PyObject {
    if let Some(native) = native!(PyException_GetArgs: fn(Obj) -> Obj).found() {
        // SAFETY: the caller's own argument.
        return unsafe { native(exc) };
    }
    // SAFETY: the caller passes an exception, whose field holds an object or NULL.
    unsafe { args_field(exc).map_or(null_mut(), |field| incref(*field)) }
}

/// Replaces the `args` of an exception. The caller keeps its reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyException_SetArgs(exc: *mut PyObject, args: *mut PyObject) {
    if let Some(native) = native!(PyException_SetArgs: fn(Obj, Obj)).found() {
        // SAFETY: the caller's own arguments.
        return unsafe { native(exc, args) };
    }
    // SAFETY: the caller passes an exception.
    if let Ok(field) = unsafe { args_field(exc) } {
        // SAFETY: the field owns a reference, which is released only after it has been replaced.
        unsafe { ffi::Py_DecRef(field.replace(incref(args))) };
    }
}

/// # Safety
/// `exc` is a live exception.
unsafe fn args_field(exc: Obj) -> Result<*mut Obj> {
    let header = known_runtime()?.offsets.object_size;
    // SAFETY: the caller's promise.
    Ok(unsafe { argument(exc) }?.at(header + fields::EXCEPTION_ARGS))
}

/// Returns the borrowed class `BaseExceptionGroup`. Before 3.11 it is NULL, with no exception set.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_PyExc_BaseExceptionGroup() -> *mut PyObject {
    class_in(native!(PyExc_BaseExceptionGroup: NonNull<Obj>).found())
}

/// Returns the borrowed class `EncodingWarning`. Before 3.10 it is NULL, with no exception set.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_PyExc_EncodingWarning() -> *mut PyObject {
    class_in(native!(PyExc_EncodingWarning: NonNull<Obj>).found())
}

fn class_in(variable: Option<NonNull<Obj>>) -> Obj {
    // SAFETY: the interpreter's variable holds the address of a static class, and never changes.
    variable.map_or(null_mut(), |variable| unsafe { variable.read() })
}

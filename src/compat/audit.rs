//! Audit events.

use core::ffi::{c_char, c_int};
use core::ptr::null;

use pyo3_ffi::PyObject;

use crate::runtime::{Object, flags, native, raise};

/// Raises an audit event whose arguments are a tuple, or NULL for none. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PySys_AuditTuple(
    event: *const c_char,
    args: *mut PyObject,
) -> c_int {
    if let Some(native) =
        native!(PySys_AuditTuple: fn(*const c_char, *mut PyObject) -> c_int).found()
    {
        // SAFETY: the caller's own arguments.
        return unsafe { native(event, args) };
    }
    type Audit = unsafe extern "C" fn(*const c_char, *const c_char, ...) -> c_int;
    let Ok(audit) = native!(PySys_Audit: Audit).require() else { return -1 };
    // SAFETY: finding the function loaded the runtime, and the caller passes an object or NULL.
    match unsafe { Object::new(args) } {
        // SAFETY: a NULL format takes no values.
        None => unsafe { audit(event, null()) },
        // SAFETY: the format takes one object. A lone tuple becomes the arguments themselves.
        Some(tuple) if tuple.is(flags::TUPLE_SUBCLASS) => unsafe {
            audit(event, c"O".as_ptr(), args)
        },
        Some(other) => {
            raise!(Type, "an event's arguments must be a tuple, not {}", other.class_name());
            -1
        }
    }
}

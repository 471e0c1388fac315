//! `SlotShim_StaticType`: a static class on 3.8 to 3.15, and a heap class on a later version.

mod definition;
mod in_place;
mod on_heap;
mod snapshot;

use core::ffi::{c_int, c_void};

use libc::size_t;
use pyo3_ffi::{self as ffi, PyObject, PyTypeObject};

use self::definition::Definition;
use crate::exports::arguments::status;
use crate::exports::reserved::slotshim_set_type;
use crate::runtime::{Object, Runtime, errors_aside};

/// `SlotShim_TYPE`, for a class that is not known to be ready. `room` is the caller's
/// `sizeof(PyObject)`. Never raises. On a later CPython it returns NULL if memory runs out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_static_type(def: *mut c_void, room: size_t) -> *mut PyTypeObject {
    // SAFETY: the caller passes a `SlotShim_StaticType`.
    let Some(definition) = (unsafe { Definition::new(def) }) else { return def.cast() };
    match Runtime::load() {
        Some(runtime) if runtime.version.is_known() => {
            Object::or_null(in_place::class(runtime, definition, room))
        }
        // SAFETY: the call may be made at any time. It gives NULL without a thread state.
        Some(runtime) if !unsafe { ffi::PyThreadState_GetDict() }.is_null() => {
            Object::or_null(errors_aside(|| on_heap::class(runtime, definition, room)).ok())
        }
        // No class can be made, but the address can serve as a base, and `PyType_Ready` raises.
        _ => def.cast(),
    }
}

/// Comes before `PyType_Ready`. If `cls` is from `SlotShim_TYPE`, its definition is now complete.
/// Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_finish_static_type(
    cls: *mut PyTypeObject,
    room: size_t,
) -> c_int {
    status(|| match Runtime::require()? {
        runtime if runtime.version.is_known() => Ok(()),
        // SAFETY: the caller passes NULL, a class, or what `SlotShim_TYPE` gave.
        runtime => unsafe { on_heap::finish(runtime, cls, room) },
    })
}

/// `Py_SET_TYPE`, for an object that may be from `SlotShim_TYPE`. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_set_static_type(obj: *mut PyObject, cls: *mut PyTypeObject) {
    let is_later = Runtime::load().is_none_or(|runtime| !runtime.version.is_known());
    // SAFETY: the caller passes an object or what `SlotShim_TYPE` gave, and a class that suits it.
    unsafe {
        match is_later.then(|| on_heap::definition_of(obj.cast())).flatten() {
            Some(definition) if definition.ready().is_none() => {
                definition.set_metaclass(cls.cast())
            }
            _ => slotshim_set_type(obj, cls),
        }
    }
}

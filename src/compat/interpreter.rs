//! The running interpreter: its version, state, modules and frames.

use core::ffi::{c_char, c_int, c_ulong};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyFrameObject, PyObject};

use super::fallback::{incref, known_runtime};
use crate::runtime::{Object, Owned, Result, Runtime, fields, interpreter, native, raise};

/// Returns the running interpreter's version, in the form of `PY_VERSION_HEX`. Needs no GIL.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_Version() -> c_ulong {
    Runtime::load().map_or(0, |runtime| runtime.version.hex.into())
}

/// Returns 1 if the main interpreter is shutting down, and 0 if not. Needs no GIL.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_IsFinalizing() -> c_int {
    interpreter::is_finalizing().into()
}

/// Returns the module of that name in `sys.modules`, after putting an empty one there if need be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyImport_AddModuleRef(name: *const c_char) -> *mut PyObject {
    match native!(PyImport_AddModuleRef: fn(*const c_char) -> *mut PyObject).found() {
        // SAFETY: the caller's own argument.
        Some(native) => unsafe { native(name) },
        None if Runtime::require().and_then(interpreter::require_imports).is_err() => null_mut(),
        // SAFETY: the caller passes a C string, and the GIL protects the borrowed module.
        None => unsafe { incref(ffi::PyImport_AddModule(name)) },
    }
}

/// Returns the line that a frame is running.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFrame_GetLineNumber(frame: *mut PyFrameObject) -> c_int {
    let native = native!(PyFrame_GetLineNumber: fn(*mut PyFrameObject) -> c_int).found();
    // SAFETY: the caller's own argument.
    native.map_or(-1, |native| unsafe { native(frame) })
}

/// Returns what `locals()` gives in 3.13 and later: a new dict in a function, and the namespace
/// itself in a module or a class body.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyEval_GetFrameLocals() -> *mut PyObject {
    match native!(PyEval_GetFrameLocals: fn() -> *mut PyObject).found() {
        // SAFETY: the caller holds the GIL.
        Some(native) => unsafe { native() },
        None => frame_locals().map_or(null_mut(), Owned::into_ptr),
    }
}

fn frame_locals() -> Result<Owned> {
    known_runtime()?;
    // SAFETY: the runtime is loaded, and the running frame outlives this call.
    let frame = unsafe { Object::new(ffi::PyEval_GetFrame()) };
    let frame = frame.ok_or_else(|| raise!(System, "no Python code is running"))?;
    let flags = frame.attribute(c"f_code")?.attribute(c"co_flags")?;
    // SAFETY: `co_flags` is an int, and not a negative one.
    let is_function = unsafe { ffi::PyLong_AsSize_t(flags.as_ptr()) } & fields::CO_OPTIMIZED != 0;
    let locals = frame.attribute(c"f_locals")?;
    // SAFETY: the call checks for a dict, and returns a new reference or NULL.
    if is_function { unsafe { Owned::new(ffi::PyDict_Copy(locals.as_ptr())) } } else { Ok(locals) }
}

//! Two private functions that CPython installs in Python classes. Before 3.12, the emulation needs
//! `subtype_dealloc` as a default, and tells a Python class by its `subtype_traverse`.

use core::ffi::c_void;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use pyo3_ffi as ffi;

use super::slot;
use crate::runtime::{Class, Owned, Raised, Result, Runtime, interpreter};
use crate::slots::Id;

static DEALLOC: AtomicPtr<c_void> = AtomicPtr::new(null_mut());
static TRAVERSE: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

/// Returns `subtype_dealloc`. The first call reads both functions from a short-lived class.
pub fn learn(runtime: &Runtime) -> Result<*mut c_void> {
    if DEALLOC.load(Ordering::Acquire).is_null() {
        with_python_class(runtime, |class| {
            TRAVERSE.store(slot::get(class, Id::tp_traverse), Ordering::Relaxed);
            DEALLOC.store(slot::get(class, Id::tp_dealloc), Ordering::Release);
        })?;
    }
    Ok(DEALLOC.load(Ordering::Acquire))
}

/// Makes an empty Python class, passes it to `examine`, and frees it.
pub fn with_python_class(runtime: &Runtime, examine: impl FnOnce(Class)) -> Result {
    interpreter::require_slot_names(runtime)?;
    let type_ = Class::type_(runtime).as_ptr();
    // SAFETY: the format takes one C string, and the result is a new reference.
    let probe = unsafe {
        Owned::new(ffi::PyObject_CallFunction(type_, c"s(){}".as_ptr(), c"probe".as_ptr()))
    };
    // If the call failed, its half-made class would stay in `__subclasses__()` until a collection.
    // SAFETY: the GIL is held, and the collector keeps the pending exception.
    let probe = probe.inspect_err(|_| _ = unsafe { ffi::PyGC_Collect() })?;
    examine(probe.object().as_class().ok_or(Raised)?);
    probe.discard_class();
    Ok(())
}

/// Whether `learn` has succeeded, which it has once this copy of the library has made a class.
pub fn is_known() -> bool {
    !DEALLOC.load(Ordering::Acquire).is_null()
}

/// Whether the class is traversed as a Python class is. False until `learn` has succeeded.
pub fn has_default_traverse(class: Class) -> bool {
    is_known() && slot::get(class, Id::tp_traverse) == TRAVERSE.load(Ordering::Relaxed)
}

//! An instance's dict, its finalizer, and what the collector knows about it.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{PyObject, inquiry};

use crate::exports::arguments::quiet;
use crate::runtime::fields::GcHead;
use crate::runtime::{Obj, flags, native};
use crate::slots::Id;
use crate::types::inspect::slot;

/// Returns the object's `__dict__`, which it creates if need be. Usable in a `PyGetSetDef`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_GenericGetDict(
    obj: *mut PyObject,
    context: *mut c_void,
) -> *mut PyObject {
    let native = native!(PyObject_GenericGetDict: fn(Obj, *mut c_void) -> Obj).require();
    // SAFETY: the caller's own arguments.
    native.map_or(null_mut(), |native| unsafe { native(obj, context) })
}

/// Runs `tp_finalize` at the start of `tp_dealloc`. Returns -1 if that resurrected the object, which
/// must then be left alone, and else 0. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_CallFinalizerFromDealloc(obj: *mut PyObject) -> c_int {
    let native = native!(PyObject_CallFinalizerFromDealloc: fn(Obj) -> c_int).found();
    // SAFETY: the caller's own argument.
    native.map_or(0, |native| unsafe { native(obj) })
}

/// Returns 1 if the collector tracks the object, and else 0. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_GC_IsTracked(obj: *mut PyObject) -> c_int {
    // SAFETY: the caller's own argument.
    unsafe {
        match native!(PyObject_GC_IsTracked: fn(Obj) -> c_int).found() {
            Some(native) => native(obj),
            None => head(obj).is_some_and(|head| head.next != 0).into(),
        }
    }
}

/// Returns 1 if the object supports the collector and its finalizer has run, and else 0. Never
/// raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_GC_IsFinalized(obj: *mut PyObject) -> c_int {
    // SAFETY: the caller's own argument.
    unsafe {
        match native!(PyObject_GC_IsFinalized: fn(Obj) -> c_int).found() {
            Some(native) => native(obj),
            None => head(obj).is_some_and(|head| head.previous & GcHead::FINALIZED != 0).into(),
        }
    }
}

/// What 3.8's collector keeps before an object. Returns `None` if the object has no such header.
///
/// # Safety
/// `obj` is NULL or a live object.
unsafe fn head(obj: Obj) -> Option<GcHead> {
    // SAFETY: the caller's promise.
    let class = unsafe { quiet(obj) }?.class()?;
    if !class.has(flags::HAVE_GC) || class.runtime().version.reports_gc_state() {
        return None;
    }
    // SAFETY: `tp_is_gc` is NULL, or tells which instances have the header.
    unsafe {
        let is_gc: Option<inquiry> = core::mem::transmute(slot::get(class, Id::tp_is_gc));
        is_gc.is_none_or(|is_gc| is_gc(obj) != 0).then(|| obj.cast::<GcHead>().sub(1).read())
    }
}

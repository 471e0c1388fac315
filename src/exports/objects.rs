//! The fields of an object's header, for builds that must not assume where they are. On an
//! unsupported interpreter the getters return 0, and the setters do nothing.

use core::sync::atomic::{AtomicIsize, Ordering};

use libc::size_t;
use pyo3_ffi::{Py_ssize_t, PyObject, PyTypeObject, PyVarObject};

use super::arguments::quiet;
use crate::field_table::{self, SlotShim_FieldTable};
use crate::runtime::{Object, native};

/// Returns a static table of at least `size` bytes, with which the headers read objects inline, or
/// NULL if they must not. Needs no GIL, and may be called before the interpreter is initialised.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub extern "C" fn slotshim_field_table(size: size_t) -> *const SlotShim_FieldTable {
    let table = field_table::find().filter(|_| size <= size_of::<SlotShim_FieldTable>());
    table.map_or(core::ptr::null(), core::ptr::from_ref)
}

/// `Py_TYPE` under `SLOTSHIM_TARGET_ABI3T`. The result is borrowed. Needs no GIL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_type_of(obj: *mut PyObject) -> *mut PyTypeObject {
    // SAFETY: the caller passes an object.
    Object::or_null(unsafe { quiet(obj) }.and_then(Object::class))
}

/// `Py_SIZE` under `SLOTSHIM_TARGET_ABI3T`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_size_of(obj: *mut PyObject) -> Py_ssize_t {
    if let Some(native) = native!(Py_SIZE: fn(*mut PyObject) -> isize).found() {
        // SAFETY: the caller's own argument.
        return unsafe { native(obj) };
    }
    // SAFETY: the caller passes an object with items.
    unsafe { size(obj.cast()) }.map_or(0, |size| size.load(Ordering::Relaxed))
}

/// `Py_SET_SIZE` under `SLOTSHIM_TARGET_ABI3T`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_store_size(obj: *mut PyVarObject, count: Py_ssize_t) {
    if let Some(native) = native!(Py_SET_SIZE: fn(*mut PyVarObject, isize)).found() {
        // SAFETY: the caller's own arguments.
        return unsafe { native(obj, count) };
    }
    // SAFETY: the caller passes an object with items.
    if let Some(size) = unsafe { size(obj) } {
        size.store(count, Ordering::Relaxed);
    }
}

/// `ob_size`, on the versions that have no functions for it.
///
/// # Safety
/// `obj` is NULL, or an object with items that outlives `'a`.
unsafe fn size<'a>(obj: *mut PyVarObject) -> Option<&'a AtomicIsize> {
    // SAFETY: the caller's promise. The field is aligned.
    unsafe { Some(AtomicIsize::from_ptr(quiet(obj)?.size_field())) }
}

/// `Py_REFCNT` under `SLOTSHIM_TARGET_ABI3T`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_count_references(obj: *mut PyObject) -> Py_ssize_t {
    // SAFETY: the caller passes an object.
    unsafe { quiet(obj) }.map_or(0, Object::reference_count)
}

/// `Py_SET_REFCNT` under `SLOTSHIM_TARGET_ABI3T`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_store_references(obj: *mut PyObject, count: Py_ssize_t) {
    // SAFETY: the caller passes an object, and answers for the count.
    unsafe {
        if let Some(object) = quiet(obj) {
            object.set_reference_count(count);
        }
    }
}

//! Reads the slots of a class.

use core::ffi::c_void;
use core::ptr::null_mut;

use pyo3_ffi as ffi;

use super::record::Record;
use crate::runtime::fields::tp;
use crate::runtime::{Class, Version, flags};
use crate::slots::{Id, Place};

/// `PyType_GetSlot`, for a slot that belongs in a `PyType_Spec`.
pub fn get(class: Class, id: Id) -> *mut c_void {
    let version = class.runtime().version;
    let is_native = match id {
        Id::tp_token => return token(class),
        Id::tp_vectorcall => version.has_tokens_and_vectorcall_slot(),
        _ => version.reads_slots_of_static_types(),
    };
    if is_native {
        // SAFETY: the interpreter knows this ID, so the call only reads a field.
        return unsafe { ffi::PyType_GetSlot(class.as_ptr(), id.number()) };
    }
    // SAFETY: these versions have known structs.
    unsafe { address(class, id).map_or(null_mut(), |address| *address) }
}

/// The class's own token, or NULL.
#[inline]
pub fn token(class: Class) -> *mut c_void {
    let runtime = class.runtime();
    match runtime.heap.token {
        None => Record::of(class).map_or(null_mut(), |record| record.token),
        // SAFETY: the interpreter knows this ID, so the call only reads a field.
        _ if !runtime.version.is_known() => unsafe {
            ffi::PyType_GetSlot(class.as_ptr(), ffi::Py_tp_token)
        },
        // SAFETY: a heap class has `ht_token`.
        Some(field) if class.has(flags::HEAPTYPE) => unsafe { *class.field(field) },
        Some(_) => null_mut(),
    }
}

/// Where the class keeps a slot. Returns `None` if it has no place for it.
///
/// # Safety
/// The version has known structs.
pub unsafe fn address(class: Class, id: Id) -> Option<*mut *mut c_void> {
    let (field, index) = path(class.runtime().version, id)?;
    let Some(index) = index else { return Some(class.field(field)) };
    // SAFETY: the field is NULL or points to the struct that has this slot.
    let group: *mut *mut c_void = unsafe { *class.field(field) };
    (!group.is_null()).then(|| group.wrapping_add(index.into()))
}

/// The field of `tp` that is the slot or points to its struct, and the slot's index in that struct.
pub fn path(version: Version, id: Id) -> Option<(u8, Option<u8>)> {
    Some(match id.place() {
        Place::Nowhere => return None,
        _ if id == Id::am_send && !version.has_am_send() => return None,
        Place::Type(field) => (field, None),
        Place::Async(index) => (tp::AS_ASYNC, Some(index)),
        Place::Number(index) => (tp::AS_NUMBER, Some(index)),
        Place::Sequence(index) => (tp::AS_SEQUENCE, Some(index)),
        Place::Mapping(index) => (tp::AS_MAPPING, Some(index)),
        Place::Buffer(index) => (tp::AS_BUFFER, Some(index)),
    })
}

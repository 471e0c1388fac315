//! Reads and writes the slots of a class.

use core::ffi::c_void;
use core::ptr::null_mut;

use pyo3_ffi as ffi;

use super::record::Record;
use crate::runtime::Class;
use crate::runtime::fields::tp;
use crate::slots::{Id, Place};

/// `PyType_GetSlot`, for a slot that has a place, or the token.
pub fn get(class: Class, id: Id) -> *mut c_void {
    let version = class.runtime().version;
    let is_native = match id {
        Id::tp_token | Id::tp_vectorcall => version.has_tokens_and_vectorcall_slot(),
        _ => version.reads_slots_of_static_types(),
    };
    match id {
        // SAFETY: the interpreter knows this ID, so the call only reads a field.
        _ if is_native => unsafe { ffi::PyType_GetSlot(class.as_ptr(), id.number()) },
        Id::tp_token => Record::of(class).map_or(null_mut(), |record| record.token),
        // SAFETY: these versions have known structs.
        _ => unsafe { address(class, id).map_or(null_mut(), |address| *address) },
    }
}

/// Does nothing if the class has no place for the slot.
///
/// # Safety
/// The version has known structs, and `value` is what CPython expects in that field.
pub unsafe fn set(class: Class, id: Id, value: *mut c_void) {
    // SAFETY: the caller's promise.
    unsafe { address(class, id).into_iter().for_each(|address| *address = value) }
}

/// # Safety
/// The version has known structs.
unsafe fn address(class: Class, id: Id) -> Option<*mut *mut c_void> {
    let place = id.place();
    if let Place::Type(index) = place {
        return Some(class.field(index));
    } else if place == Place::Nowhere
        || (id == Id::am_send && !class.runtime().version.has_am_send())
    {
        return None;
    }
    let (group, index) = match place {
        Place::Async(index) => (tp::AS_ASYNC, index),
        Place::Number(index) => (tp::AS_NUMBER, index),
        Place::Sequence(index) => (tp::AS_SEQUENCE, index),
        Place::Mapping(index) => (tp::AS_MAPPING, index),
        Place::Buffer(index) => (tp::AS_BUFFER, index),
        Place::Nowhere | Place::Type(_) => return None,
    };
    // SAFETY: the field is NULL or points to the struct that has this slot.
    let group: *mut *mut c_void = unsafe { *class.field(group) };
    (!group.is_null()).then(|| group.wrapping_add(index.into()))
}

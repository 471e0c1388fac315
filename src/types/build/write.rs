//! Writes the fields of a class that is being made.

use core::ffi::c_void;

use crate::layout::hidden::Placement;
use crate::runtime::Class;
use crate::runtime::fields::tp;
use crate::slots::Id;
use crate::types::inspect::slot;

/// Does nothing if the class has no place for the slot.
///
/// # Safety
/// The version has known structs, and `value` is what CPython expects in that field.
pub unsafe fn slot(class: Class, id: Id, value: *mut c_void) {
    // SAFETY: the caller's promise.
    unsafe {
        if let Some(address) = slot::address(class, id) {
            *address = value;
        }
    }
}

/// Sets the size, and the offsets of hidden pointers.
///
/// # Safety
/// The version has known structs, and the class is not ready.
pub unsafe fn placement(class: Class, placement: &Placement) {
    let Placement { layout, dict, weaklist } = *placement;
    let fields = [
        (tp::BASICSIZE, layout.size as isize),
        (tp::DICTOFFSET, dict),
        (tp::WEAKLISTOFFSET, weaklist),
    ];
    for (field, value) in fields.into_iter().filter(|&(_, value)| value != 0) {
        // SAFETY: all three fields are `Py_ssize_t`.
        unsafe { *class.field(field) = value };
    }
}

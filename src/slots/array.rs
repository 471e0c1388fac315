//! Reads the entries of one C array of slots, of either kind.

use core::ffi::c_void;

use super::legacy::LegacySlot;
use crate::abi::slot::{_anon_union_64b, PySlot, PySlot_INTPTR};

/// A caller's array of `PySlot` or of `LegacySlot`.
#[derive(Clone, Copy)]
pub struct Table {
    start: *const c_void,
    /// The number of entries, or `None` if a terminator ends them.
    length: Option<usize>,
    legacy: bool,
}

/// An entry as the caller wrote it.
#[derive(Clone, Copy)]
pub struct Written {
    pub number: i32,
    pub flags: u16,
    /// `sl_reserved`, which is the length of a `SlotShim_SIZED_ARRAY`.
    pub length: u32,
    value: _anon_union_64b,
}

impl Table {
    /// # Safety
    /// For as long as the value is used, `start` is NULL or an array of that length (or terminated),
    /// and the value of each slot is what its ID and flags say.
    pub unsafe fn new(start: *const PySlot, length: Option<usize>) -> Self {
        Self { start: start.cast(), length, legacy: false }
    }

    /// # Safety
    /// As for `new`.
    pub unsafe fn legacy(start: *const LegacySlot, length: Option<usize>) -> Self {
        Self { start: start.cast(), length, legacy: true }
    }

    pub fn is_legacy(self) -> bool {
        self.legacy
    }

    pub(super) fn has_length(self) -> bool {
        self.length.is_some()
    }

    /// The entry at `index`, which may be a terminator.
    ///
    /// # Safety
    /// No entry before `index` ends the table.
    pub(super) unsafe fn get(self, index: usize) -> Option<Written> {
        if self.start.is_null() || self.length == Some(index) {
            return None;
        }
        if self.legacy {
            // SAFETY: the index is in the array.
            let slot = unsafe { *self.start.cast::<LegacySlot>().add(index) };
            let value = _anon_union_64b { sl_ptr: slot.value };
            return Some(Written { number: slot.id, flags: PySlot_INTPTR, length: 0, value });
        }
        // SAFETY: the index is in the array, and the first union has one member.
        let (slot, length) = unsafe {
            let slot = *self.start.cast::<PySlot>().add(index);
            (slot, slot.anon1.sl_reserved)
        };
        Some(Written { number: slot.sl_id.into(), flags: slot.sl_flags, length, value: slot.anon2 })
    }
}

impl Written {
    /// Whether any of these flags is set.
    pub fn has(self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    /// The value of a slot that holds a pointer, a function or a size.
    pub fn word(self) -> *mut c_void {
        // SAFETY: every member of the union covers this one, and any bits are a pointer.
        unsafe { self.value.sl_ptr }
    }

    /// The value of a slot that holds flags, of which only the low word is ever assigned.
    pub fn bits(self) -> *mut c_void {
        if self.has(PySlot_INTPTR) {
            return self.word();
        }
        // SAFETY: without that flag, such a slot has its value in this member.
        unsafe { self.value.sl_uint64 as usize as *mut c_void }
    }
}

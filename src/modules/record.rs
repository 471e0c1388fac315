//! What a substitute `PyModuleDef` says of its module. Copies of every release read this format.

use core::ffi::c_void;
use core::ptr::NonNull;

use pyo3_ffi::PyModuleDef;

use super::def::{self, Fields};
use crate::runtime::Runtime;

pub const MAGIC: [u8; 4] = *b"shim";
pub const VERSION: u16 = 1;
/// The author asked for a definition, so `PyModule_GetDef` returns it.
pub const VISIBLE: u16 = 1;
/// The token is the author's own definition, which `PyModule_GetDef` returns in place of this one.
pub const FOR_AUTHOR: u16 = 2;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Record {
    pub magic: [u8; 4],
    pub version: u16,
    pub flags: u16,
    pub token: *mut c_void,
    pub state_size: isize,
}

/// The start of a substitute, after its object header. `m_slots` points just past it.
#[repr(C)]
pub struct Head {
    pub fields: Fields,
    pub record: Record,
}

impl Record {
    pub fn new(flags: u16, token: *mut c_void, state_size: isize) -> Self {
        Self { magic: MAGIC, version: VERSION, flags, token, state_size }
    }

    /// Returns `None` for a definition that is not a substitute.
    pub fn of(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Option<Self> {
        let fields = def::fields(runtime, def);
        let head = fields.cast::<Head>();
        // SAFETY: callers pass valid definitions.
        if unsafe { (*fields).slots } != head.wrapping_add(1).cast() {
            return None;
        }
        // SAFETY: this lies in the few words between a definition and its slots, so it can be read,
        // and any bits are a record.
        let record = unsafe { (*head).record };
        (record.magic == MAGIC).then_some(record)
    }

    /// The author's own definition, if the record's stands in for one.
    pub fn author(self) -> Option<NonNull<PyModuleDef>> {
        NonNull::new(self.token.cast()).filter(|_| self.flags & FOR_AUTHOR != 0)
    }

    /// What `PyModule_GetDef` returns, given the definition that has this record.
    pub fn shown(self, def: NonNull<PyModuleDef>) -> Option<NonNull<PyModuleDef>> {
        self.author().or((self.flags & VISIBLE != 0).then_some(def))
    }
}

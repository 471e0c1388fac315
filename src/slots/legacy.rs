//! The entries of the arrays that came before `PySlot`.

use core::ffi::{c_int, c_void};

use super::table::Id;

/// `PyType_Slot` and `PyModuleDef_Slot`, which have one layout.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub struct LegacySlot {
    pub id: c_int,
    pub value: *mut c_void,
}

impl LegacySlot {
    pub const END: Self = Self { id: 0, value: core::ptr::null_mut() };

    pub fn new(id: Id, value: *const c_void) -> Self {
        Self { id: id.number(), value: value.cast_mut() }
    }

    /// The slots, followed by terminators. `LENGTH` must exceed their number.
    pub fn array<const LENGTH: usize>(slots: impl IntoIterator<Item = Self>) -> [Self; LENGTH] {
        let mut slots = slots.into_iter().fuse();
        core::array::from_fn(|_| slots.next().unwrap_or(Self::END))
    }
}

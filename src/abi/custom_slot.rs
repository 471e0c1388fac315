//! An entry of a SEP 200 table.

/// One custom slot of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct PyCustomSlot {
    /// What the entry means: an address if it is even, or else an allocated number.
    pub id: usize,
    /// A pointer, an offset or flags. In C this is a union of three words.
    pub data: usize,
}

/// The ID that ends a table.
pub const PyCustomSlot_ID_EMPTY: usize = 0;
/// The ID of padding, which puts a later entry at its expected position.
pub const PyCustomSlot_ID_SKIP: usize = 1;

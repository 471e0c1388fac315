//! The rules of a custom slot table, on plain slices.

#![forbid(unsafe_code)]

use core::ffi::CStr;

/// SEP 200's `PyCustomSlot`. Every member of its union is one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct PyCustomSlot {
    pub id: usize,
    pub data: usize,
}

pub const EMPTY: usize = 0;
pub const SKIP: usize = 1;

/// The first malformed entry's ID, and what is wrong with it.
pub fn problem(table: &[PyCustomSlot]) -> Option<(usize, &'static CStr)> {
    let mut rest = table;
    while let [PyCustomSlot { id, .. }, later @ ..] = rest {
        let problem = match *id {
            EMPTY => Some(c"only marks the unused end of a table; pad with 1"),
            SKIP => None,
            _ if id % 2 == 1 && u32::try_from(*id).is_err() => {
                Some(c"is an allocated ID, so it must fit in 32 bits")
            }
            _ => find(later, *id).map(|_| c"is given more than once; keep one"),
        };
        if let Some(problem) = problem {
            return Some((*id, problem));
        }
        rest = later;
    }
    None
}

#[inline(never)]
pub fn find(table: &[PyCustomSlot], id: usize) -> Option<PyCustomSlot> {
    table.iter().find(|slot| slot.id == id).copied()
}

/// Whether a class with these `own` entries takes `slot` from a parent, after taking `taken`.
/// Padding is kept from the first parent only, whose expected positions it serves.
pub fn is_inherited(
    slot: PyCustomSlot,
    own: &[PyCustomSlot],
    taken: &[PyCustomSlot],
    is_first_parent: bool,
) -> bool {
    match slot.id {
        SKIP => is_first_parent,
        id => find(own, id).is_none() && find(taken, id).is_none(),
    }
}

//! The rules of a custom slot table, on plain slices.

#![forbid(unsafe_code)]

use crate::abi::custom_slot::{
    PyCustomSlot, PyCustomSlot_ID_EMPTY as EMPTY, PyCustomSlot_ID_SKIP as SKIP,
};

/// The first malformed entry's ID, and what is wrong with it.
pub fn problem(table: &[PyCustomSlot]) -> Option<(usize, &'static str)> {
    let mut rest = table;
    while let [PyCustomSlot { id, .. }, later @ ..] = rest {
        let problem = match *id {
            EMPTY => Some("marks the unused end of a table; use ID 1 for padding"),
            SKIP => None,
            _ if id % 2 == 1 && u32::try_from(*id).is_err() => {
                Some("is odd, which makes it an allocated ID, so it must fit in 32 bits")
            }
            _ => find(later, *id).map(|_| "is given more than once; keep one"),
        };
        if let Some(problem) = problem {
            return Some((*id, problem));
        }
        rest = later;
    }
    None
}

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

#[cfg(test)]
mod tests;

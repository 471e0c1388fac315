//! Gives a new class its table: what it inherits, and then its own entries.

use pyo3_ffi as ffi;

use super::extension::{self, Extension};
use super::{attribute, table};
use crate::abi::custom_slot::{PyCustomSlot, PyCustomSlot_ID_SKIP};
use crate::runtime::{Buffer, Class, Object, Owned, Result, When, flags};
use crate::slots::{Subject, refuse};

/// The entries of a tuple of parents that `own` does not override, then `own`.
pub fn merge(parents: Object, own: &[PyCustomSlot]) -> Result<Buffer<PyCustomSlot>> {
    let tables = || parents.classes().map(extension::table).filter(|table| !table.is_empty());
    let mut merged = Buffer::with_capacity(own.len() + tables().map(<[_]>::len).sum::<usize>())?;
    for (index, table) in tables().enumerate() {
        for &slot in table {
            if table::is_inherited(slot, own, &merged, index == 0) {
                merged.push(slot);
            }
        }
    }
    merged.extend(own);
    Ok(merged)
}

/// Gives a new heap class its table. `mro` is a tuple, or `None` for the class's `__mro__`.
pub fn install(class: Class, mro: Option<Owned>, own: &[PyCustomSlot]) -> Result {
    let replaced = || {
        refuse!(Subject::of(class), Type, "its metaclass was replaced by one without custom slots")
    };
    let place = extension::of(class).ok_or_else(replaced)?.as_ptr();
    let mro = mro.map_or_else(|| class.attribute(c"__mro__"), Ok)?;
    let mut merged = class.with_bases(When::Running, |bases| merge(bases, own))?;
    let inherited = merged.len() - own.len();
    // In a diamond, the first parent may only have inherited what a later one overrides.
    for slot in merged.iter_mut().take(inherited).filter(|slot| slot.id != PyCustomSlot_ID_SKIP) {
        let mut ancestors = mro.object().classes().filter(|&ancestor| ancestor != class);
        *slot = ancestors.find_map(|ancestor| defined_by(ancestor, slot.id)).unwrap_or(*slot);
    }
    let (count, table) = (merged.len() as isize, merged.into_raw());
    // SAFETY: a heap class has all three fields, and no consumer has an instance of it yet.
    unsafe {
        let earlier = place.replace(Extension { count, table, owned: table });
        ffi::PyMem_Free(earlier.owned.cast());
    }
    Ok(())
}

/// The class's entry with this ID, unless one of its bases has the very same entry.
fn defined_by(class: Class, id: usize) -> Option<PyCustomSlot> {
    let entry_of = |class: Class| table::find(extension::table(class), id);
    let entry = entry_of(class)?;
    let is_own = |bases: Object| bases.classes().all(|base| entry_of(base) != Some(entry));
    class.with_bases(When::Running, is_own).then_some(entry)
}

/// Gives a class that the metaclass is creating its inherited entries and its `__customslots__`,
/// unless it has a table: consumers read that without the GIL, so it never changes.
pub fn install_once(class: Class, mro: Option<Owned>) -> Result {
    let Some(place) = extension::of(class).filter(|_| class.has(flags::HEAPTYPE)) else {
        return Ok(());
    };
    // SAFETY: a heap class has the whole extension.
    if unsafe { place.as_ref() }.table.is_null() {
        install(class, mro, &attribute::read(class)?)?;
    }
    Ok(())
}

//! SEP 200: the metaclass `extensibletype`, and the custom slot tables of its classes.

mod attribute;
pub mod metaclass;
pub mod registry;
mod table;

use core::ptr::NonNull;

use pyo3_ffi as ffi;

pub use table::PyCustomSlot;

use crate::runtime::{Buffer, Class, Object, Owned, Raised, Result, flags};
use crate::slots::{Id, Subject, refuse};
use crate::types::{self, Draft};

/// What the metaclass adds to `PyHeapTypeObject`, at `type.__basicsize__`. Copies of every release
/// and the header-only consumers share this layout.
#[repr(C)]
pub struct Extension {
    count: isize,
    table: *mut PyCustomSlot,
    /// What the class frees with `PyMem_Free`. A static class ends before this field.
    owned: *mut PyCustomSlot,
}

/// The extension of a class, if its metaclass gives it one. Needs no GIL.
#[inline(never)]
pub fn extension(class: Class) -> Option<NonNull<Extension>> {
    metaclass::among(class.class()?)?;
    NonNull::new(extension_place(class))
}

fn extension_place(class: Class) -> *mut Extension {
    class.at(class.runtime().offsets.type_size)
}

/// The class's table, which is empty for an ordinary class.
#[inline(never)]
fn table_of<'a>(class: Class) -> &'a [PyCustomSlot] {
    // SAFETY: an extensible class has these two fields, and the table lives as long as it does.
    extension(class).map_or(&[], |extension| unsafe {
        entries((*extension.as_ptr()).table, (*extension.as_ptr()).count)
    })
}

/// # Safety
/// `table` is NULL, or has `count` entries that outlive `'a`.
unsafe fn entries<'a>(table: *const PyCustomSlot, count: isize) -> &'a [PyCustomSlot] {
    if table.is_null() || count < 0 {
        &[]
    } else {
        // SAFETY: the caller's promise.
        unsafe { core::slice::from_raw_parts(table, count as usize) }
    }
}

/// Creates a class from a draft that may have `SlotShim_tp_custom_slots`.
pub fn create_class(draft: &mut Draft) -> Result<Owned> {
    let given = draft.slots().get::<PyCustomSlot>(Id::tp_custom_slots);
    if given.is_null() {
        return types::create(draft);
    }
    // SAFETY: this slot holds a table that ends with ID 0, and outlives the call.
    let own = unsafe {
        entries(
            given,
            (0..).take_while(|&index| (*given.add(index)).id != table::EMPTY).count() as isize,
        )
    };
    check_c_table(draft.subject(), own)?;
    let shared = registry::import(draft.runtime)?;
    let given = draft.arguments.metaclass.filter(|&given| given != *Class::type_(draft.runtime));
    if given.is_some_and(|given| given.as_class().and_then(metaclass::among).is_none()) {
        return Err(refuse!(
            draft.subject(),
            Type,
            "with custom slots, the metaclass must derive from PyExtensibleType_Import()"
        ));
    }
    draft.arguments.metaclass = Some(given.unwrap_or(*shared));
    let object = types::create(draft)?;
    match install(object.as_class().ok_or(Raised)?, None, own) {
        Ok(()) => Ok(object),
        Err(raised) => {
            types::discard(object);
            Err(raised)
        }
    }
}

/// `PyExtensibleType_Ready`, but for setting the metaclass.
///
/// # Safety
/// `class` is a `PyHeapExtensibleTypeObject` whose table has `capacity` entries.
pub unsafe fn ready_static(class: Class, capacity: isize) -> Result {
    let (subject, place) = (&Subject::of(class), extension_place(class));
    // SAFETY: the caller's promise.
    let (count, given) = unsafe { ((*place).count, (*place).table) };
    let base = class.base().unwrap_or(Class::object(class.runtime()));
    if class.has(flags::HEAPTYPE) || !base.has(flags::READY) {
        return Err(refuse!(
            subject,
            System,
            "PyExtensibleType_Ready needs a static class whose base is ready"
        ));
    }
    let capacity = if given.is_null() { 0 } else { capacity };
    let too_small = |needed: isize| {
        refuse!(
            subject,
            System,
            "the custom slot table has room for {} entries, not {}",
            capacity,
            needed
        )
    };
    if !(0..=capacity).contains(&count) {
        return Err(too_small(count));
    }
    // SAFETY: the count is within the table.
    let own = unsafe { entries(given, count) };
    check_c_table(subject, own)?;
    let merged = merge(*Owned::singleton(*base)?, own)?;
    let (total, is_changed) = (merged.len() as isize, *merged != *own);
    if total > capacity {
        return Err(too_small(total));
    }
    types::ready(class)?;
    if is_changed {
        // SAFETY: the table has room, and no consumer sees it before the metaclass is set.
        unsafe {
            given.copy_from_nonoverlapping(merged.as_ptr(), merged.len());
            (*place).count = total;
        }
    }
    Ok(())
}

fn check_c_table(subject: &Subject<'_>, own: &[PyCustomSlot]) -> Result {
    table::problem(own).map_or(Ok(()), |(id, problem)| {
        Err(refuse!(subject, System, "custom slot ID {} {}", id, problem))
    })
}

/// The parents' entries that `own` does not override, then `own`.
fn merge(parents: Object, own: &[PyCustomSlot]) -> Result<Buffer<PyCustomSlot>> {
    let tables = || parents.classes().map(table_of);
    let mut merged =
        Buffer::with_capacity(tables().fold(own.len(), |sum, table| sum + table.len()))?;
    let mut is_first = true;
    for table in tables() {
        for &slot in table {
            if table::is_inherited(slot, own, &merged, is_first) {
                merged.push(slot);
            }
        }
        is_first &= table.is_empty();
    }
    merged.extend(own);
    Ok(merged)
}

/// Gives a new heap class its table. `mro` is a tuple, or `None` for the class's `__mro__`.
fn install(class: Class, mro: Option<Owned>, own: &[PyCustomSlot]) -> Result {
    let place = extension(class)
        .ok_or_else(|| refuse!(Subject::of(class), Type, "its metaclass was replaced"))?
        .as_ptr();
    let mro = mro.map_or_else(|| class.attribute(c"__mro__"), Ok)?;
    let mut merged = merge(class.bases_tuple(), own)?;
    let inherited = merged.len() - own.len();
    // In a diamond, the first parent may only have inherited what a later one overrides.
    for slot in merged.iter_mut().take(inherited).filter(|slot| slot.id != table::SKIP) {
        let defined = |ancestor: Class| {
            let entry = table::find(table_of(ancestor), slot.id).filter(|_| ancestor != class)?;
            ancestor
                .bases_tuple()
                .classes()
                .all(|base| table::find(table_of(base), slot.id) != Some(entry))
                .then_some(entry)
        };
        *slot = mro.classes().find_map(defined).unwrap_or(*slot);
    }
    let count = merged.len() as isize;
    let table = merged.into_raw();
    // SAFETY: a heap class has all three fields, and no consumer has an instance of it yet.
    unsafe {
        ffi::PyMem_Free(place.replace(Extension { count, table, owned: table }).owned.cast())
    };
    Ok(())
}

/// Gives a class that the metaclass is creating its inherited entries and its `__customslots__`,
/// unless it has a table: consumers read that without the GIL, so it never changes.
fn install_once(class: Class, mro: Option<Owned>) -> Result {
    // SAFETY: the class has this field.
    let lacks_table =
        extension(class).is_some_and(|extension| unsafe { (*extension.as_ptr()).table }.is_null());
    if !lacks_table || !class.has(flags::HEAPTYPE) {
        return Ok(());
    }
    install(class, mro, &attribute::read(class)?)
}

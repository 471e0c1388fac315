//! The two ways in which C code gives a class custom slots.

use super::{extension, inherit, registry, table};
use crate::abi::custom_slot::{PyCustomSlot, PyCustomSlot_ID_EMPTY};
use crate::runtime::{Class, Owned, Raised, Result, before_terminator, flags};
use crate::slots::{Id, Subject, refuse};
use crate::types::build;
use crate::types::plan::{Draft, SpecArguments};

/// Creates a class from a draft that may have `SlotShim_tp_custom_slots`.
pub fn create_class(draft: Draft) -> Result<Owned> {
    let given = draft.slots().get::<PyCustomSlot>(Id::tp_custom_slots);
    if given.is_null() {
        return build::from_draft(&draft);
    }
    // SAFETY: this slot holds a table that ends with ID 0. It is the caller's, or a copy on the
    // heap that the draft owns, and the draft lives to the end of this function.
    let own = unsafe { before_terminator(given, |slot| slot.id == PyCustomSlot_ID_EMPTY) };
    check_table(draft.subject(), own)?;
    let shared = registry::import(draft.runtime)?;
    let given = draft.arguments.metaclass.filter(|&given| given != *Class::type_(draft.runtime));
    if given.is_some_and(|given| given.as_class().and_then(extension::shared_among).is_none()) {
        return Err(refuse!(
            draft.subject(),
            Type,
            "with custom slots, the metaclass must derive from PyExtensibleType_Import()"
        ));
    }
    let metaclass = Some(given.unwrap_or(shared.object()));
    let arguments = SpecArguments { metaclass, ..draft.arguments };
    let draft = Draft { arguments, ..draft };
    let object = build::from_draft(&draft)?;
    match inherit::install(object.object().as_class().ok_or(Raised)?, None, own) {
        Ok(()) => Ok(object),
        Err(raised) => {
            object.discard_class();
            Err(raised)
        }
    }
}

/// `PyExtensibleType_Ready`, but for setting the metaclass.
///
/// # Safety
/// `class` is a `PyHeapExtensibleTypeObject` whose table has `capacity` entries.
pub unsafe fn ready_static(class: Class, capacity: isize) -> Result {
    let (subject, place) = (Subject::of(class), extension::place(class));
    // SAFETY: the caller's promise.
    let (count, given) = unsafe { ((*place).count, (*place).table) };
    let base = class.base().unwrap_or(Class::object(class.runtime()));
    if class.has(flags::HEAPTYPE) || !base.has(flags::READY) {
        let need = "a static class whose base is ready";
        return Err(refuse!(subject, System, "PyExtensibleType_Ready needs {need}"));
    }
    let capacity = if given.is_null() { 0 } else { capacity };
    check_room(subject, count, capacity)?;
    // SAFETY: the count is within the table.
    let own = unsafe { extension::entries(given, count) };
    check_table(subject, own)?;
    let merged = inherit::merge(Owned::tuple(class.runtime(), &[*base])?.object(), own)?;
    let (total, is_changed) = (merged.len() as isize, *merged != *own);
    check_room(subject, total, capacity)?;
    build::ready(class)?;
    // A table that needs no change may be constant, or in use by consumers.
    if is_changed {
        // SAFETY: the table has room, and no consumer sees it before the metaclass is set.
        unsafe {
            given.copy_from_nonoverlapping(merged.as_ptr(), merged.len());
            (*place).count = total;
        }
    }
    Ok(())
}

fn check_room(subject: Subject<'_>, count: isize, capacity: isize) -> Result {
    if (0..=capacity).contains(&count) {
        return Ok(());
    }
    Err(refuse!(
        subject,
        System,
        "the custom slot table has room for {capacity} entries, not {count}; its size must cover \
         its own and its inherited slots"
    ))
}

fn check_table(subject: Subject<'_>, own: &[PyCustomSlot]) -> Result {
    match table::problem(own) {
        None => Ok(()),
        Some((id, problem)) => Err(refuse!(subject, System, "custom slot ID {id} {problem}")),
    }
}

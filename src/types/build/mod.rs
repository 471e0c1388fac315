//! Makes a class, by emulation or through the interpreter's own constructor.

mod emulate;
pub mod methods;
mod namespace;
mod ready;
mod translate;
mod write;

use pyo3_ffi::PyType_Spec;

pub use ready::ready;

use crate::abi::slot::PySlot;
use crate::runtime::{Owned, Result, Runtime};
use crate::slots::Table;
use crate::types::plan::{Draft, Plan, SpecArguments};

/// The four constructors that take a `PyType_Spec`.
///
/// # Safety
/// `spec` is NULL or a valid specification.
pub unsafe fn from_spec(
    runtime: &'static Runtime,
    spec: *mut PyType_Spec,
    arguments: SpecArguments,
) -> Result<Owned> {
    if runtime.version.is_known() || spec.is_null() {
        let mut draft = Draft::new(runtime);
        // SAFETY: the caller's promise.
        unsafe { draft.read_spec(spec, arguments) }?;
        let plan = plan(&draft)?;
        if !can_forward(&draft, &plan) {
            return build(&draft, &plan);
        }
    }
    // SAFETY: these are the caller's own arguments.
    unsafe { translate::call_native(runtime, spec, arguments) }
}

/// `PyType_FromSlots`.
///
/// # Safety
/// `slots` is a valid, terminated array.
pub unsafe fn from_slots(runtime: &'static Runtime, slots: *const PySlot) -> Result<Owned> {
    if runtime.version.is_known() {
        let mut draft = Draft::new(runtime);
        // SAFETY: the caller's promise.
        draft.read_slots(unsafe { Table::new(slots, None) }, false)?;
        let plan = plan(&draft)?;
        if !can_forward(&draft, &plan) {
            return build(&draft, &plan);
        }
    }
    let native = runtime.native.from_slots.require()?;
    // SAFETY: this is the caller's own argument, and the result is a new reference.
    unsafe { Owned::new(native(slots.cast())) }
}

/// Makes the class that `draft` describes.
pub fn from_draft(draft: &Draft) -> Result<Owned> {
    if draft.runtime.version.is_known() {
        build(draft, &plan(draft)?)
    } else {
        translate::create_unchecked(draft)
    }
}

/// Readies the static classes that the draft names, as CPython does, and then plans the class.
fn plan<'a>(draft: &'a Draft) -> Result<Plan<'a>> {
    let SpecArguments { bases, metaclass, .. } = draft.arguments;
    // The bases are one class, or a tuple of them.
    let in_tuple = bases.into_iter().flat_map(|bases| bases.items());
    let named = bases.into_iter().chain(in_tuple).chain(metaclass);
    named.filter_map(|object| object.as_any_class()).try_for_each(ready::if_new)?;
    Plan::new(draft)
}

/// Whether the interpreter can be given the caller's own definition.
fn can_forward(draft: &Draft, plan: &Plan<'_>) -> bool {
    draft.runtime.version.reads_slot_arrays()
        && !draft.definition.has_warned
        && !plan.needs_generic_allocator
}

fn build(draft: &Draft, plan: &Plan<'_>) -> Result<Owned> {
    if draft.runtime.version.has_from_metaclass() {
        translate::create(draft, plan)
    } else {
        emulate::create(draft, plan)
    }
}

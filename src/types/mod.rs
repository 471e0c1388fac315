//! Turns a description into a class, natively or by emulation, and answers questions about it.

mod allocator;
mod bases;
pub mod checked;
pub mod data;
mod draft;
mod emulate;
pub mod lookup;
pub mod managed;
mod members;
mod namespace;
mod plan;
mod pointers;
mod ready;
mod record;
pub mod slot;
mod subtype;
mod translate;

use core::ffi::c_void;

use pyo3_ffi::PyType_Spec;

pub use draft::{Draft, SpecArguments};
pub use namespace::split_name;
pub use ready::{as_class, discard, readied, ready};

use crate::runtime::{Owned, Raised, Result, Runtime};
use crate::slots::{Table, abi::PySlot};
use plan::Plan;

/// The four constructors that take a `PyType_Spec`.
///
/// # Safety
/// `spec` is NULL or a valid specification.
#[inline(never)]
pub unsafe fn from_spec(
    runtime: &'static Runtime,
    spec: *mut PyType_Spec,
    arguments: SpecArguments,
) -> Result<Owned> {
    if runtime.version.is_known() || spec.is_null() {
        let mut draft = Draft::new(runtime);
        // SAFETY: the caller's promise.
        unsafe { draft.read_spec(spec, arguments) }?;
        let plan = Plan::new(&draft)?;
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
        let plan = Plan::new(&draft)?;
        if !can_forward(&draft, &plan) {
            return build(&draft, &plan);
        }
    }
    let native = runtime.native.from_slots.get()?.ok_or(Raised)?;
    // SAFETY: this is the caller's own argument, and the result is a new reference.
    unsafe { Owned::new(native(slots.cast::<c_void>())) }
}

/// Makes the class that `draft` describes.
pub fn create(draft: &Draft) -> Result<Owned> {
    if draft.runtime.version.is_known() {
        build(draft, &Plan::new(draft)?)
    } else {
        translate::create_unchecked(draft)
    }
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

//! Turns a description into a class, natively or by emulation, and answers questions about it.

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
pub mod quick_token;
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

use crate::runtime::{Owned, Result, Runtime};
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
    let mut draft = Draft::new(runtime);
    let forward = runtime.version.reads_slot_arrays();
    if runtime.version.has_known_rules() || spec.is_null() {
        // SAFETY: the caller's promise.
        unsafe { draft.read_spec(spec, arguments) }?;
        if !forward {
            return create(&draft);
        }
        Plan::new(&draft)?;
    }
    // SAFETY: these are the caller's own arguments.
    unsafe { translate::call_native(runtime, spec, arguments) }
}

/// `PyType_FromSlots`.
///
/// # Safety
/// `slots` is a valid, terminated array.
pub unsafe fn from_slots(runtime: &'static Runtime, slots: *const PySlot) -> Result<Owned> {
    let mut draft = Draft::new(runtime);
    if runtime.version.has_known_rules() {
        // SAFETY: the caller's promise.
        draft.read_slots(unsafe { Table::new(slots, None) }, false)?;
    }
    let Some(native) = runtime.native.from_slots.filter(|_| !draft.definition.has_warned) else {
        return create(&draft);
    };
    if runtime.version.has_known_rules() {
        Plan::new(&draft)?;
    }
    // SAFETY: this is the caller's own argument, and the result is a new reference.
    unsafe { Owned::new(native(slots.cast::<c_void>())) }
}

/// Makes the class that `draft` describes.
pub fn create(draft: &Draft) -> Result<Owned> {
    let plan = Plan::new(draft)?;
    if draft.runtime.native.from_metaclass.is_some() {
        translate::create(draft, &plan)
    } else {
        emulate::create(draft, &plan)
    }
}

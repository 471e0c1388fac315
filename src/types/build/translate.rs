//! Restates a class as a `PyType_Spec` for the interpreter's own constructor, on 3.12 and later.

use core::ffi::c_int;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyType_Spec};

use super::write;
use crate::layout::Size;
use crate::runtime::{Buffer, Object, Owned, Result, Runtime, no_memory};
use crate::slots::{Description, Id, LegacySlot, refuse};
use crate::types::inspect::record::Record;
use crate::types::plan::{Draft, Plan, SpecArguments, allocator};

pub fn create(draft: &Draft, plan: &Plan<'_>) -> Result<Owned> {
    let version = draft.runtime.version;
    let mut slots = draft.slots().clone();
    let mut members = None;
    if plan.members.has_relative_special() && !version.has_relative_special_members() {
        let copy = members.insert(Buffer::with_capacity(plan.members.count())?);
        plan.members.absolute().for_each(|member| copy.push(member));
        slots.set(Id::tp_members, copy.terminated());
    }
    if plan.needs_generic_allocator {
        slots.set(Id::tp_alloc, allocator::generic());
    }
    let arguments = SpecArguments { bases: Some(plan.bases.tuple.object()), ..draft.arguments };
    if version.has_tokens_and_vectorcall_slot() {
        return restate(draft, &slots, arguments);
    }

    // 3.12 and 3.13 lack two slots, which are set once the class exists.
    let record = Record::object(draft.token, &plan.placement, None)?;
    let object = restate(draft, &slots, arguments)?;
    if let Some(class) = object.object().as_class() {
        // SAFETY: these versions are known, and neither field is inherited.
        unsafe {
            Record::attach(record, class);
            write::slot(class, Id::tp_vectorcall, slots.get(Id::tp_vectorcall));
        }
    }
    Ok(object)
}

/// For a later version, which alone can judge the class's bases and layout.
pub fn create_unchecked(draft: &Draft) -> Result<Owned> {
    restate(draft, draft.slots(), draft.arguments)
}

/// Calls the interpreter with a specification of the draft that has the `given` slots.
fn restate(draft: &Draft, given: &Description, arguments: SpecArguments) -> Result<Owned> {
    let has_late_slots = draft.runtime.version.has_tokens_and_vectorcall_slot();
    let entry = |id: Id| {
        let value = match id {
            Id::tp_token | Id::tp_vectorcall if !has_late_slots => null_mut(),
            Id::tp_token => draft.token,
            // The arguments and the fields of the specification stand for these.
            Id::tp_base | Id::tp_bases => null_mut(),
            _ if !id.belongs_in_spec() => null_mut(),
            _ => given.get(id),
        };
        (!value.is_null()).then(|| LegacySlot::new(id, value))
    };
    let mut slots = LegacySlot::array::<{ Id::LIMIT }>(given.ids().filter_map(entry));
    let int = |size: usize| {
        c_int::try_from(size).map_err(|_| {
            refuse!(draft.subject(), System, "size {size} is too large for a PyType_Spec")
        })
    };
    let mut spec = PyType_Spec {
        name: draft.subject().name.as_ptr(),
        basicsize: match draft.request.size {
            Size::Inherit => 0,
            Size::Total(total) => int(total)?,
            Size::Extra(extra) => -int(extra)?,
        },
        itemsize: int(draft.request.item_size)?,
        flags: draft.flags,
        slots: slots.as_mut_ptr().cast(),
    };
    // SAFETY: the specification is complete, and outlives the call.
    unsafe { call_native(draft.runtime, &mut spec, arguments) }
}

/// # Safety
/// The version has `PyType_FromMetaclass`, and `spec` is valid for it.
pub unsafe fn call_native(
    runtime: &Runtime,
    spec: *mut PyType_Spec,
    arguments: SpecArguments,
) -> Result<Owned> {
    let SpecArguments { metaclass, module, bases, older } = arguments;
    let (module, bases) = (Object::or_null(module), Object::or_null(bases));
    let class = if older {
        let native = runtime.native.from_module_and_spec.require()?;
        // SAFETY: the caller's promise.
        unsafe { native(module, spec, bases) }
    } else {
        let native = runtime.native.from_metaclass.require()?;
        // SAFETY: the caller's promise.
        unsafe { native(Object::or_null(metaclass), module, spec, bases) }
    };
    // SAFETY: the GIL is held.
    if class.is_null() && unsafe { ffi::PyErr_Occurred() }.is_null() {
        // Some releases set no exception when they cannot copy the name.
        return Err(no_memory());
    }
    // SAFETY: both constructors return a new reference.
    unsafe { Owned::new(class) }
}

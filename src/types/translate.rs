//! Restates a class as a `PyType_Spec` for the interpreter's own constructor, on 3.12 and later.

use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

use pyo3_ffi::PyType_Spec;

use super::members::absolute;
use super::plan::Plan;
use super::record::Record;
use super::{Draft, SpecArguments, slot};
use crate::layout::Size;
use crate::runtime::{Buffer, Object, Owned, Raised, Result, Runtime, no_memory};
use crate::slots::abi::LegacySlot;
use crate::slots::{Id, refuse};

pub fn create(draft: &Draft, plan: &Plan<'_>) -> Result<Owned> {
    let version = draft.runtime.version;
    let has_late_slots = version.has_tokens_and_vectorcall_slot();
    let mut members = None;
    if plan.members.has_relative_special() && !version.has_relative_special_members() {
        let copy = members.insert(Buffer::with_capacity(plan.members.all.len())?);
        plan.members.all.iter().for_each(|member| copy.push(absolute(member, plan.data_offset())));
    }

    let mut slots = [MaybeUninit::<LegacySlot>::uninit(); Id::LIMIT];
    let mut free = slots.iter_mut();
    let mut push = |id: Id, value| {
        free.next().map(|place| _ = place.write(LegacySlot { id: id.number(), value }))
    };
    for id in draft.slots().ids() {
        let value = match (id, &members) {
            (Id::tp_members, Some(copy)) => copy.terminated().cast(),
            (Id::tp_token | Id::tp_vectorcall, _) if !has_late_slots => continue,
            (Id::tp_token, _) => draft.token,
            (Id::tp_base | Id::tp_bases, _) => continue,
            // The later IDs stand for the fields of the specification.
            _ if id.index() > Id::mp_length.index() || !draft.defines(id) => continue,
            _ => draft.slots().get(id),
        };
        push(id, value);
    }
    // Fewer slots have a place than there are IDs, so there is room for this.
    push(Id::END, null_mut());

    let int = |size: usize| {
        c_int::try_from(size).map_err(|_| {
            refuse!(draft.subject(), System, "size {} is too large for a PyType_Spec", size)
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
    let record =
        if has_late_slots { None } else { Record::object(draft.token, &plan.placement, None)? };
    let arguments = SpecArguments { bases: Some(*plan.bases.tuple), ..draft.arguments };
    // SAFETY: the specification is complete, and outlives the call.
    let object = unsafe { call_native(draft.runtime, &mut spec, arguments) }?;
    if let Some(class) = object.as_class().filter(|_| !has_late_slots) {
        // SAFETY: these versions have known structs, and neither field is inherited.
        unsafe {
            Record::attach(record, class);
            slot::set(class, Id::tp_vectorcall, draft.slots().get(Id::tp_vectorcall));
        }
    }
    Ok(object)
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
    // SAFETY: the caller's promise. Both return a new reference.
    unsafe {
        let class = if older {
            runtime.native.from_module_and_spec.ok_or(Raised)?(module, spec, bases)
        } else {
            runtime.native.from_metaclass.ok_or(Raised)?(
                Object::or_null(metaclass),
                module,
                spec,
                bases,
            )
        };
        // Some releases set no exception when they cannot copy the name.
        if class.is_null() && pyo3_ffi::PyErr_Occurred().is_null() {
            no_memory();
        }
        Owned::new(class)
    }
}

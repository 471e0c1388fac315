//! Builds a class field by field, on 3.8 to 3.11.

use core::ffi::{CStr, c_char, c_void};

use pyo3_ffi::{self as ffi, PyMemberDef, allocfunc};

use super::members::{Special, absolute};
use super::plan::Plan;
use super::record::Record;
use super::{Draft, discard, namespace, ready, slot, subtype};
use crate::runtime::fields::tp;
use crate::runtime::{Class, Object, Owned, Raised, Result, flags, no_memory};
use crate::slots::Id;

const MEMBER: usize = size_of::<PyMemberDef>();

pub fn create(draft: &Draft, plan: &Plan<'_>) -> Result<Owned> {
    let runtime = draft.runtime;
    let name = draft.subject().name;
    let short_name = Owned::text(runtime, namespace::split_name(name).1)?;
    let recorded_module = draft.arguments.module.filter(|_| runtime.heap.module.is_none());
    let record = Record::object(draft.token, &plan.placement, recorded_module)?;
    let descriptors = namespace::Descriptors::of(draft);
    let dict = descriptors.namespace(draft)?;
    let dealloc = subtype::learn(runtime)?;

    // The class's own items hold its members, their terminator and then its name.
    let items = plan.members.all.len() + 1 + name.to_bytes_with_nul().len().div_ceil(MEMBER);
    let metaclass = plan.metaclass.as_class().ok_or(Raised)?;
    // SAFETY: a ready class has a `tp_alloc`, which returns a new, zeroed instance. The collector
    // cannot run again before `fill` has made that instance safe to traverse and destroy.
    let (object, class) = unsafe {
        let allocate =
            core::mem::transmute::<*mut c_void, allocfunc>(slot::get(metaclass, Id::tp_alloc));
        let object = Owned::new(allocate(metaclass.as_ptr(), items as isize))?;
        let class = Class::new(object.as_ptr()).ok_or(Raised)?;
        Record::attach(record, class);
        *class.field::<*mut c_void>(tp::DICT) = dict.map_or(core::ptr::null_mut(), Owned::into_ptr);
        fill(class, draft, plan, short_name, dealloc);
        (object, class)
    };
    let doc = draft.definition.text(Id::tp_doc);
    let finish = || {
        doc.map_or(Ok(()), |doc| copy_doc(class, doc))?;
        ready::as_it_stands(class)?;
        share_keys(class, plan)?;
        namespace::complete(class, draft, &descriptors, doc, plan)
    };
    match finish() {
        Ok(()) => Ok(object),
        Err(raised) => {
            discard(object);
            Err(raised)
        }
    }
}

/// Whether this heap class came from `create`, in any copy of the library.
pub fn made(class: Class) -> bool {
    class.name().as_ptr() == name_place(class)
}

fn members_place(class: Class) -> *mut PyMemberDef {
    class.at(class.class().map_or(0, Class::size))
}

fn name_place(class: Class) -> *mut c_char {
    // SAFETY: a heap class's `ob_size` is the number of its members.
    members_place(class).wrapping_add(unsafe { *class.size_field() } as usize + 1).cast()
}

/// # Safety
/// `class` is zeroed, has the items that `create` counted, and is known to nobody else.
unsafe fn fill(
    class: Class,
    draft: &Draft,
    plan: &Plan<'_>,
    short_name: Owned,
    dealloc: *mut c_void,
) {
    let (version, heap) = (draft.runtime.version, draft.runtime.heap);
    // SAFETY: each use below stores one word of the field's own type.
    let put = |field: u8, value: *mut c_void| unsafe { *class.field(field) = value };
    let put_reference = |field: u8, object: Object| put(field, object.to_owned().into_ptr());

    let mut flags = draft.flags | flags::HEAPTYPE;
    if !version.always_caches_lookups() {
        flags |= flags::HAVE_VERSION_TAG;
    }
    if plan.placement.layout.items_at_end {
        flags |= flags::ITEMS_AT_END;
    }
    if version.has_preheader() {
        // The dict is either hidden, or inherited together with this flag.
        flags &= !flags::MANAGED_DICT;
    }
    // SAFETY: the class is not ready.
    unsafe { class.set_flags(flags) };

    put_reference(heap.qualname, *short_name);
    put(heap.name, short_name.into_ptr());
    if let Some((field, module)) = heap.module.zip(draft.arguments.module) {
        put_reference(field, module);
    }
    put(tp::AS_ASYNC, class.field(heap.as_async));
    put(tp::AS_NUMBER, class.field(heap.as_number));
    put(tp::AS_SEQUENCE, class.field(heap.as_sequence));
    put(tp::AS_MAPPING, class.field(heap.as_mapping));
    put(tp::AS_BUFFER, class.field(heap.as_buffer));
    put(tp::ITEMSIZE, draft.request.item_size as *mut c_void);
    put(tp::VECTORCALL_OFFSET, plan.declared(Special::Vectorcall) as *mut c_void);
    put(tp::DICTOFFSET, plan.declared(Special::Dict) as *mut c_void);
    put(tp::WEAKLISTOFFSET, plan.declared(Special::Weaklist) as *mut c_void);
    // SAFETY: the class is not ready.
    unsafe { ready::apply(class, &plan.placement) };

    // SAFETY: the caller's values have their slots' types, and the class owns those set after them.
    unsafe {
        draft
            .slots()
            .ids()
            .filter(|&id| id != Id::tp_doc)
            .for_each(|id| slot::set(class, id, draft.slots().get(id)));
        slot::set(class, Id::tp_base, plan.bases.best.to_owned().into_ptr());
        slot::set(class, Id::tp_bases, plan.bases.tuple.to_owned().into_ptr());
        if !draft.defines(Id::tp_dealloc) {
            slot::set(class, Id::tp_dealloc, dealloc);
        }
        if plan.needs_generic_allocator {
            slot::set(class, Id::tp_alloc, ffi::PyType_GenericAlloc as *mut c_void);
        }
    }

    let (members, name) = (members_place(class), draft.subject().name.to_bytes_with_nul());
    // SAFETY: the items have room for the members, a terminator and the name.
    unsafe {
        for (index, member) in plan.members.all.iter().enumerate() {
            members.add(index).write_unaligned(absolute(member, plan.data_offset()));
        }
        *class.size_field() = plan.members.all.len() as isize;
        name_place(class).copy_from_nonoverlapping(name.as_ptr().cast(), name.len());
    }
    put(tp::NAME, name_place(class).cast());
    if draft.defines(Id::tp_members) {
        put(tp::MEMBERS, members.cast());
    }
}

/// Lets the instances' dicts share their keys, which about halves an instance with attributes.
/// The interpreter's own constructor does that for an inherited dict, and 3.15 for a managed one.
fn share_keys(class: Class, plan: &Plan<'_>) -> Result {
    let runtime = class.runtime();
    let has_such_dict = plan.bases.with_dict.is_some() || plan.placement.dict != 0;
    if runtime.version.readies_shared_keys() || !has_such_dict {
        return Ok(());
    }
    // CPython does not export the function that makes the keys, so they are taken from a new class.
    subtype::with_python_class(runtime, |donor| {
        let field = runtime.heap.cached_keys;
        // SAFETY: both are heap classes, which own what is in this field, and it may be NULL.
        unsafe { core::ptr::swap(class.field::<*mut c_void>(field), donor.field(field)) }
    })
}

fn copy_doc(class: Class, doc: &CStr) -> Result {
    let doc = doc.to_bytes_with_nul();
    // SAFETY: the copy has the doc's size, and the class frees it with `PyObject_Free`.
    unsafe {
        let copy = core::ptr::NonNull::new(ffi::PyObject_Malloc(doc.len()))
            .ok_or_else(no_memory)?
            .as_ptr();
        copy.copy_from_nonoverlapping(doc.as_ptr().cast(), doc.len());
        slot::set(class, Id::tp_doc, copy);
    }
    Ok(())
}

//! Builds a class field by field, on 3.8 to 3.11.

use core::ffi::{CStr, c_void};
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyMemberDef, allocfunc};

use super::{namespace, ready, write};
use crate::runtime::fields::tp;
use crate::runtime::{Class, Object, Owned, Raised, Result, flags, no_memory};
use crate::slots::Id;
use crate::types::inspect::members::{self, Special};
use crate::types::inspect::record::Record;
use crate::types::inspect::{name, slot, subtype};
use crate::types::plan::{Draft, Plan, allocator};

pub fn create(draft: &Draft, plan: &Plan<'_>) -> Result<Owned> {
    // Whatever can fail or start a collection comes before the allocation, or after the filling.
    let runtime = draft.runtime;
    let short_name = Owned::text(runtime, name::split(draft.subject().name).1)?;
    let recorded_module = draft.arguments.module.filter(|_| runtime.heap.module.is_none());
    let record = Record::object(draft.token, &plan.placement, recorded_module)?;
    let default_dealloc = subtype::learn(runtime)?;

    let object = allocate(draft, plan)?;
    let class = object.object().as_class().ok_or(Raised)?;
    // SAFETY: the class is zeroed, has the items that `allocate` counted, and is known to nobody
    // else. After these calls it is safe to traverse and to destroy.
    unsafe {
        Record::attach(record, class);
        fill_heap_fields(class, draft, short_name.object());
        fill_layout(class, draft, plan);
        fill_slots(class, draft, plan, default_dealloc);
        fill_items(class, draft, plan);
    }
    match finish(class, draft, plan) {
        Ok(()) => Ok(object),
        Err(raised) => {
            object.discard_class();
            Err(raised)
        }
    }
}

/// A zeroed instance of the metaclass. Its items have room for the members, their terminator and
/// then the class's name.
fn allocate(draft: &Draft, plan: &Plan<'_>) -> Result<Owned> {
    let name_size = draft.subject().name.to_bytes_with_nul().len();
    let items = plan.members.count() + 1 + name_size.div_ceil(size_of::<PyMemberDef>());
    let metaclass = plan.metaclass.object().as_class().ok_or(Raised)?;
    // SAFETY: a ready class has a `tp_alloc`, which returns a new reference.
    unsafe {
        let allocate: allocfunc = core::mem::transmute(slot::get(metaclass, Id::tp_alloc));
        Owned::new(allocate(metaclass.as_ptr(), items as isize))
    }
}

/// Sets the names, the module and the pointers to the class's own groups of slots.
///
/// # Safety
/// `class` is new from `allocate`. The same holds for the three functions below.
unsafe fn fill_heap_fields(class: Class, draft: &Draft, short_name: Object) {
    let heap = draft.runtime.heap;
    let objects = [
        Some((heap.name, short_name)),
        Some((heap.qualname, short_name)),
        heap.module.zip(draft.arguments.module),
    ];
    for (field, object) in objects.into_iter().flatten() {
        // SAFETY: each of these fields holds a strong reference.
        unsafe { *class.field::<*mut c_void>(field) = object.to_owned().into_ptr() };
    }
    for (pointer, group) in [
        (tp::AS_ASYNC, heap.as_async),
        (tp::AS_NUMBER, heap.as_number),
        (tp::AS_SEQUENCE, heap.as_sequence),
        (tp::AS_MAPPING, heap.as_mapping),
        (tp::AS_BUFFER, heap.as_buffer),
    ] {
        // SAFETY: each of these fields points to a struct that a heap class has within itself.
        unsafe { *class.field(pointer) = class.field::<c_void>(group) };
    }
}

/// Sets the flags, the sizes and the offsets.
unsafe fn fill_layout(class: Class, draft: &Draft, plan: &Plan<'_>) {
    for (field, value) in [
        (tp::ITEMSIZE, draft.request.item_size as isize),
        (tp::VECTORCALL_OFFSET, plan.members.offset_of(Special::Vectorcall)),
        (tp::DICTOFFSET, plan.members.offset_of(Special::Dict)),
        (tp::WEAKLISTOFFSET, plan.members.offset_of(Special::Weaklist)),
    ] {
        // SAFETY: each of these fields is a `Py_ssize_t`.
        unsafe { *class.field(field) = value };
    }
    // SAFETY: these versions have known structs, and the class is not ready.
    unsafe {
        write::placement(class, &plan.placement);
        class.set_flags(class_flags(draft, plan));
    }
}

fn class_flags(draft: &Draft, plan: &Plan<'_>) -> u32 {
    let version = draft.runtime.version;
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
    flags
}

/// Copies the caller's slots, and supplies the bases and the defaults. The doc comes later.
unsafe fn fill_slots(class: Class, draft: &Draft, plan: &Plan<'_>, default_dealloc: *mut c_void) {
    // SAFETY: each value below has its slot's type, and the class owns the references.
    let set = |id, value| unsafe { write::slot(class, id, value) };
    for id in draft.slots().ids().filter(|&id| id != Id::tp_doc) {
        set(id, draft.slots().get(id));
    }
    set(Id::tp_base, plan.bases.best.to_owned().into_ptr());
    set(Id::tp_bases, plan.bases.tuple.object().to_owned().into_ptr());
    if !draft.defines(Id::tp_dealloc) {
        set(Id::tp_dealloc, default_dealloc);
    }
    if draft.defines(Id::tp_members) {
        set(Id::tp_members, members::place(class).cast());
    }
    if plan.needs_generic_allocator {
        set(Id::tp_alloc, allocator::generic());
    }
}

/// Copies the members and the name into the class's items.
unsafe fn fill_items(class: Class, draft: &Draft, plan: &Plan<'_>) {
    let name = draft.subject().name.to_bytes_with_nul();
    // SAFETY: the items have room for the members, a terminator and the name.
    unsafe {
        for (index, member) in plan.members.absolute().enumerate() {
            members::place(class).add(index).write_unaligned(member);
        }
        *class.size_field() = plan.members.count() as isize;
        let copy = name::emulated_place(class);
        copy.copy_from_nonoverlapping(name.as_ptr().cast(), name.len());
        *class.field(tp::NAME) = copy;
    }
}

/// The steps that can fail once the class exists.
fn finish(class: Class, draft: &Draft, plan: &Plan<'_>) -> Result {
    if let Some(doc) = draft.definition.text(Id::tp_doc) {
        copy_doc(class, doc)?;
    }
    ready::as_it_stands(class)?;
    share_keys(class, plan)?;
    namespace::complete(class, draft, plan)
}

/// Lets the instances' dicts share their keys, which about halves an instance with attributes.
/// The interpreter's own constructor does that for an inherited dict, and 3.15 for a managed one.
fn share_keys(class: Class, plan: &Plan<'_>) -> Result {
    let runtime = class.runtime();
    let inherits_dict = plan.bases.tuple.object().classes().any(|base| base.dict_offset() != 0);
    let has_such_dict = inherits_dict || plan.placement.dict != 0;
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
    // SAFETY: the GIL is held.
    let copy = NonNull::new(unsafe { ffi::PyObject_Malloc(doc.len()) }).ok_or_else(no_memory)?;
    // SAFETY: the copy has the doc's size, and the class frees it with `PyObject_Free`.
    unsafe {
        copy.as_ptr().copy_from_nonoverlapping(doc.as_ptr().cast(), doc.len());
        write::slot(class, Id::tp_doc, copy.as_ptr());
    }
    Ok(())
}

//! `PyType_Ready`, with the flags that old versions ignore.

use core::ptr::null_mut;

use pyo3_ffi as ffi;

use super::{methods, write};
use crate::layout::hidden::Storage;
use crate::layout::{Request, Size};
use crate::runtime::{Class, Result, check, flags, interpreter};
use crate::slots::{Id, Subject, refuse};
use crate::types::inspect::pointers::Pointer;
use crate::types::inspect::record::Record;
use crate::types::inspect::{slot, subtype};
use crate::types::plan::{Wishes, allocator};

/// `PyType_Ready`, for a class whose fields the caller filled in.
pub fn ready(class: Class) -> Result {
    // A class that has a record got its pointers in an earlier call, which then failed.
    if is_new(class) && !class.runtime().version.manages_pointers() && Record::of(class).is_none() {
        hide_pointers(class)?;
    }
    as_it_stands(class)
}

/// Readies a class unless that has begun already.
pub fn if_new(class: Class) -> Result {
    if is_new(class) { ready(class) } else { Ok(()) }
}

fn is_new(class: Class) -> bool {
    !class.has(flags::READY | flags::READYING)
}

/// Gives a static or hand-made class the managed pointers that it asks for, or inherits.
fn hide_pointers(class: Class) -> Result {
    let base = class.base().unwrap_or(Class::object(class.runtime()));
    if_new(base)?;
    let is_involved =
        |pointer: Pointer| class.has(pointer.flag()) || pointer.storage(base) == Storage::Hidden;
    if !Pointer::BOTH.into_iter().any(is_involved) {
        return Ok(());
    }
    if class.has(flags::MANAGED_DICT) && !class.has(flags::HEAPTYPE) {
        let subject = Subject::of(class);
        return Err(refuse!(
            subject,
            System,
            "Py_TPFLAGS_MANAGED_DICT needs a heap class; use tp_dictoffset in a static one"
        ));
    }
    subtype::learn(class.runtime())?;
    // 3.11 manages the dict of a hand-made heap class that asks for nothing else.
    if Pointer::Dict.is_in_preheader(class) && !is_involved(Pointer::Weaklist) {
        return Ok(());
    }
    let wishes = wishes_of(class, base);
    let placement = wishes.grant(wishes.layout()?)?;
    let record = Record::object(null_mut(), &placement, None)?;
    let needs_generic_allocator = !defines(class, Id::tp_alloc)
        && allocator::must_be_generic(base, placement.layout.size, class.flags());
    // SAFETY: these versions have known structs, and the class is not ready.
    unsafe {
        if Pointer::Dict.is_in_preheader(class) {
            class.set_flags(class.flags() & !flags::MANAGED_DICT);
        }
        if needs_generic_allocator {
            write::slot(class, Id::tp_alloc, allocator::generic());
        }
        write::placement(class, &placement);
        Record::attach(record, class);
    }
    Ok(())
}

/// What the fields of a class that is not ready ask for.
fn wishes_of<'a>(class: Class, base: Class<'a>) -> Wishes<'a> {
    Wishes {
        subject: Subject::of(class),
        base,
        request: Request {
            size: if class.size() == 0 { Size::Inherit } else { Size::Total(class.size()) },
            item_size: class.item_size(),
            items_at_end: class.has(flags::ITEMS_AT_END),
        },
        flags: class.flags(),
        has_gc_slots: defines(class, Id::tp_traverse) || defines(class, Id::tp_clear),
        declared: Pointer::BOTH.map(|pointer| pointer.offset(class)),
    }
}

fn defines(class: Class, id: Id) -> bool {
    !slot::get(class, id).is_null()
}

/// `PyType_Ready`, for a class whose layout is final.
pub fn as_it_stands(class: Class) -> Result {
    if is_new(class) {
        interpreter::require_slot_names(class.runtime())?;
    }
    let descriptor_class = methods::prepare(class)?;
    // The first call keeps `__new__` out of the namespace. The second undoes the inheritance.
    disallow_instantiation(class);
    // SAFETY: this is a type object.
    let status = unsafe { ffi::PyType_Ready(class.as_ptr()) };
    // A class that fails may have its descriptors already.
    if let Some(descriptor_class) = descriptor_class {
        methods::convert_all(class, descriptor_class.object());
    }
    check(status)?;
    disallow_instantiation(class);
    Ok(())
}

/// Honours `Py_TPFLAGS_DISALLOW_INSTANTIATION` on the versions that ignore it.
fn disallow_instantiation(class: Class) {
    let is_ignored = !class.runtime().version.has_restricting_flags();
    if is_ignored && class.has(flags::DISALLOW_INSTANTIATION) {
        // SAFETY: these versions have known structs, and a NULL `tp_new` refuses calls.
        unsafe { write::slot(class, Id::tp_new, null_mut()) }
    }
}

//! `PyType_Ready` with 3.15's flags, and the end of a class that could not be finished.

use core::ffi::c_void;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, inquiry};

use super::pointers::{Pointer, Wishes, explain};
use super::record::Record;
use super::{allocator, data, slot, subtype};
use crate::layout::hidden::{Placement, Storage};
use crate::layout::{Request, Size};
use crate::runtime::fields::tp;
use crate::runtime::{Class, Object, Owned, Result, check, flags};
use crate::slots::{Id, Subject, refuse};

/// `PyType_Ready`, for a class whose fields the caller filled in.
pub fn ready(class: Class) -> Result {
    let is_new = !class.has(flags::READY | flags::READYING);
    if is_new && !class.runtime().version.manages_pointers() && Record::of(class).is_none() {
        hide_pointers(class)?;
    }
    as_it_stands(class)
}

fn hide_pointers(class: Class) -> Result {
    let runtime = class.runtime();
    let base = class.base().unwrap_or(Class::object(runtime));
    if !base.has(flags::READY | flags::READYING) {
        ready(base)?;
    }
    let is_involved =
        |pointer: Pointer| class.has(pointer.flag()) || pointer.storage(base) == Storage::Hidden;
    if !Pointer::BOTH.into_iter().any(is_involved) {
        return Ok(());
    }
    let subject = &Subject::of(class);
    if class.has(flags::MANAGED_DICT) && !class.has(flags::HEAPTYPE) {
        return Err(refuse!(subject, System, "Py_TPFLAGS_MANAGED_DICT needs a heap class"));
    }
    subtype::learn(runtime)?;
    // 3.11 manages the dict of a hand-made heap class that asks for it.
    if Pointer::Dict.is_in_preheader(class) && !is_involved(Pointer::Weaklist) {
        return Ok(());
    }
    let size = if class.size() == 0 { Size::Inherit } else { Size::Total(class.size()) };
    let request = Request {
        size,
        item_size: class.item_size(),
        items_at_end: class.has(flags::ITEMS_AT_END),
    };
    let layout = request.on(data::layout(base)).map_err(|error| explain(subject, base, error))?;
    let has_gc_slots =
        [Id::tp_traverse, Id::tp_clear].into_iter().any(|id| !slot::get(class, id).is_null());
    let declared = Pointer::BOTH.map(|pointer| pointer.offset(class));
    let placement = Wishes { subject, base, flags: class.flags(), has_gc_slots, declared }
        .grant(size, layout)?;
    let record = Record::object(null_mut(), &placement, None)?;
    // SAFETY: these versions have known structs, and the class is not ready.
    unsafe {
        if Pointer::Dict.is_in_preheader(class) {
            class.set_flags(class.flags() & !flags::MANAGED_DICT);
        }
        apply(class, &placement);
        if slot::get(class, Id::tp_alloc).is_null()
            && allocator::must_be_generic(base, placement.layout.size, class.flags())
        {
            slot::set(class, Id::tp_alloc, ffi::PyType_GenericAlloc as *mut c_void);
        }
        Record::attach(record, class);
    }
    Ok(())
}

/// Sets the size, and the offsets of hidden pointers.
///
/// # Safety
/// The version has known structs, and the class is not ready.
pub(super) unsafe fn apply(class: Class, placement: &Placement) {
    let Placement { layout, dict, weaklist } = *placement;
    let fields = [
        (tp::BASICSIZE, layout.size as isize),
        (tp::DICTOFFSET, dict),
        (tp::WEAKLISTOFFSET, weaklist),
    ];
    for (field, value) in fields.into_iter().filter(|&(_, value)| value != 0) {
        // SAFETY: all three fields are `Py_ssize_t`.
        unsafe { *class.field(field) = value };
    }
}

/// `PyType_Ready`, for a class whose layout is final.
pub(super) fn as_it_stands(class: Class) -> Result {
    let disallow = class.has(flags::DISALLOW_INSTANTIATION)
        && !class.runtime().version.has_restricting_flags();
    let clear_new = || {
        if disallow {
            // SAFETY: these versions have known structs, and a NULL `tp_new` refuses calls.
            unsafe { slot::set(class, Id::tp_new, null_mut()) }
        }
    };
    // Before, so that no `__new__` is published; after, because the base's is inherited.
    clear_new();
    // SAFETY: this is a type object.
    check(unsafe { ffi::PyType_Ready(class.as_ptr()) })?;
    clear_new();
    Ok(())
}

/// Frees a new heap class now. Its cycles would keep it in `__subclasses__()` until a collection.
pub fn discard(class: Owned) {
    let clear = slot::get(Class::type_(class.runtime()), Id::tp_clear);
    // SAFETY: this is what the collector does to a heap class, and it leaves the exception alone.
    unsafe { core::mem::transmute::<*mut c_void, inquiry>(clear)(class.as_ptr()) };
}

/// `object` as a class, ready or not.
pub fn as_class(object: Object) -> Option<Class> {
    // A static type that is not ready may lack its class, or have one that has not inherited flags.
    let is_class =
        object.class().is_none_or(|own| own.chain().any(|own| own.has(flags::TYPE_SUBCLASS)));
    // SAFETY: so this is a type object.
    is_class.then(|| unsafe { Class::new(object.as_ptr()) })?
}

/// `object` as a class, readied if it is a static type that nobody has readied yet.
pub fn readied(object: Object) -> Result<Option<Class>> {
    let class = as_class(object);
    class.filter(|class| !class.has(flags::READY | flags::READYING)).map_or(Ok(()), ready)?;
    Ok(class)
}

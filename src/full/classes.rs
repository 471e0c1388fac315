//! What source for the full API reads from the fields of a class.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject, PyTypeObject, traverseproc};

use super::forward::forward;
use crate::compat::classes::{plain_attribute, slotshim_PyType_GetFullyQualifiedName};
use crate::exports::arguments::{Function, new_reference, quiet_class};
use crate::runtime::{
    Class, Obj, Object, Owned, Raised, Result, Type, errors_aside, flags, intern, raise,
};
use crate::slots::{Id, Kind};
use crate::types::inspect::{lookup, slot};

#[allow(non_camel_case_types, reason = "the header's name")]
type slotshim_any_function = Option<unsafe extern "C" fn()>;

/// `SlotShim_TypeName`. Never raises, and never returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_type_name(cls: *mut PyTypeObject) -> *const c_char {
    // SAFETY: the caller passes a class.
    let name =
        unsafe { quiet_class(cls) }.and_then(|class| match class.runtime().version.is_known() {
            true => Some(class.name()),
            false => errors_aside(|| likely_name(class)).ok(),
        });
    name.unwrap_or(c"(a class)").as_ptr()
}

/// The stable ABI does not show `tp_name`. That has the module in it for a class made in C, and
/// those are told apart by what no class statement gives.
fn likely_name(class: Class) -> Result<&'static CStr> {
    let is_from_c = class.has(flags::IMMUTABLETYPE) || lookup::module(class).is_some();
    let name = match is_from_c {
        // SAFETY: the call takes a class, and returns a new reference.
        true => unsafe { Owned::new(slotshim_PyType_GetFullyQualifiedName(class.as_ptr())) },
        false => plain_attribute(class, c"__name__"),
    }?;
    let bytes = name.object().to_utf8()?;
    // SAFETY: the text of `bytes` ends in a NUL.
    let text = unsafe { CStr::from_ptr(ffi::PyBytes_AsString(bytes.as_ptr())) }.to_bytes();
    // SAFETY: the block has room for the text, and for a NUL after it.
    let fill = |block: core::ptr::NonNull<u8>| unsafe {
        block.as_ptr().copy_from(text.as_ptr(), text.len())
    };
    let block = intern(text, text.len() + 1, fill)?;
    // SAFETY: the block is never freed.
    Ok(unsafe { CStr::from_ptr(block.as_ptr().cast()) })
}

/// `SlotShim_TypeHeapName`. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_type_heap_name(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller passes a class.
    let class = unsafe { quiet_class(cls) }.filter(|class| class.has(flags::HEAPTYPE));
    class.map_or(null_mut(), |class| match class.runtime().version.is_known() {
        // SAFETY: a heap class has `ht_name`.
        true => unsafe { *class.field(class.runtime().heap.name) },
        false => kept_attribute(class, c"__name__"),
    })
}

/// `SlotShim_TypeMRO`. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_type_mro(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller passes a class.
    unsafe { quiet_class(cls) }.map_or(null_mut(), |class| kept_attribute(class, c"__mro__"))
}

/// A borrowed reference to an attribute that the class keeps alive.
fn kept_attribute(class: Class, name: &CStr) -> *mut PyObject {
    errors_aside(|| plain_attribute(class, name).map_or(null_mut(), |value| value.as_ptr()))
}

/// `SlotShim_TypeBasicSize`, or `SlotShim_TypeItemSize` if `of_item` is set. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_type_size(cls: *mut PyTypeObject, of_item: c_int) -> Py_ssize_t {
    let name = if of_item == 0 { c"__basicsize__" } else { c"__itemsize__" };
    // SAFETY: the caller passes a class.
    let class = unsafe { quiet_class(cls) };
    class.and_then(|class| errors_aside(|| class.size_attribute(name)).ok()).map_or(-1, |n| n as _)
}

/// `SlotShim_TypeHasTable`. Never raises. A later CPython is taken to give a heap class every such
/// struct, and a static class those in which it has a slot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_type_has_table(cls: *mut PyTypeObject, slot: c_int) -> c_int {
    let has_table = |class: Class| {
        let version = class.runtime().version;
        let table_of = |id| slot::path(version, id).filter(|path| path.1.is_some()).map(|it| it.0);
        let table = table_of(Id::resolve(slot, Kind::Class)?)?;
        if version.is_known() {
            // SAFETY: the field is a pointer.
            return Some(!unsafe { *class.field::<*mut c_void>(table) }.is_null());
        }
        let is_filled = |&id: &Id| table_of(id) == Some(table) && !slot::get(class, id).is_null();
        Some(class.has(flags::HEAPTYPE) || Id::ALL.iter().any(is_filled))
    };
    // SAFETY: the caller passes a class.
    unsafe { quiet_class(cls) }.and_then(has_table).unwrap_or(false).into()
}

/// `SlotShim_TypeSetVectorcall`. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_type_set_vectorcall(
    cls: *mut PyTypeObject,
    function: slotshim_any_function,
) {
    // SAFETY: the caller passes a class that no other thread calls yet, and a `vectorcallfunc`.
    unsafe {
        let class = quiet_class(cls).filter(|class| class.runtime().version.is_known());
        if let Some(place) = class.and_then(|class| slot::address(class, Id::tp_vectorcall)) {
            place.cast::<slotshim_any_function>().write(function);
        }
    }
}

/// Returns the dict that holds a class's own attributes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetDict(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    unsafe { forward!(PyType_GetDict(cls: Type) -> Obj) };
    new_reference(|| {
        // SAFETY: the caller passes an object.
        let class = unsafe { Function("PyType_GetDict").class(cls) }?;
        if class.runtime().version.is_known() {
            // As in CPython, a class that is not ready gives NULL without an exception.
            return class.dict().map(Object::to_owned).ok_or(Raised);
        }
        behind_proxy(plain_attribute(class, c"__dict__")?.object())
    })
}

/// A `mappingproxy` shows its dict only to the collector.
fn behind_proxy(proxy: Object) -> Result<Owned> {
    unsafe extern "C" fn note(referent: Obj, place: *mut c_void) -> c_int {
        // SAFETY: the runtime is loaded, the referent is live, and the place is `found` below.
        unsafe {
            let is_dict = Object::new(referent).is_some_and(|it| it.is(flags::DICT_SUBCLASS));
            *place.cast::<Obj>() = if is_dict { referent } else { null_mut() };
            is_dict.into()
        }
    }
    let traverse = proxy.class().map_or(null_mut(), |class| slot::get(class, Id::tp_traverse));
    let mut found: Obj = null_mut();
    // SAFETY: the slot is NULL or a `traverseproc`, and the proxy keeps what it visits alive.
    let dict = unsafe {
        if let Some(traverse) = core::mem::transmute::<*mut c_void, Option<traverseproc>>(traverse)
        {
            traverse(proxy.as_ptr(), note, (&raw mut found).cast());
        }
        Object::new(found)
    };
    dict.map(Object::to_owned)
        .ok_or_else(|| raise!(System, "slotshim cannot get the dict of a class on this CPython"))
}

//! What `tp_traverse` and `tp_clear` must do for an instance's type and managed dict.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyObject, visitproc};

use super::pointers::Pointer;
use super::subtype;
use crate::layout::WORD;
use crate::runtime::fields::{DictKeys, preheader};
use crate::runtime::{Class, Native, Object, flags};

/// Whether a C class's `tp_traverse` is the one that must visit the instance's type.
pub fn must_visit_type(object: Object) -> bool {
    // 3.8 visits it for every Python subclass. If this copy cannot yet tell such a class, it says
    // no: a missed visit only keeps a class alive, whereas a double one frees it too early.
    let is_left_to_us = |class| {
        object.runtime().version.delegates_type_visit()
            || (subtype::is_known() && !subtype::has_default_traverse(class))
    };
    object.class().is_some_and(|class| class.has(flags::HEAPTYPE) && is_left_to_us(class))
}

/// `PyObject_VisitManagedDict`.
///
/// # Safety
/// `visit` may be called with `argument`.
pub unsafe fn visit_dict(object: Object, visit: visitproc, argument: *mut c_void) -> c_int {
    match object.runtime().native.visit_managed_dict {
        // SAFETY: the caller's own arguments.
        Native::Found(native) => return unsafe { native(object.as_ptr(), visit, argument) },
        // The collector takes what is not visited to be alive.
        Native::Missing(_) => return 0,
        Native::NotInVersion => {}
    }
    let Some(class) = managing_class(object) else { return 0 };
    let mut referents = unvisited(object, class).filter(|referent| !referent.is_null());
    // SAFETY: the caller's promise, with an object that the instance holds.
    let status = |referent| Some(unsafe { visit(referent, argument) }).filter(|&code| code != 0);
    referents.find_map(status).unwrap_or(0)
}

/// The attribute values and the dict, without those that `subtype_traverse` has visited before it
/// called a C class's `tp_traverse`. A second visit would make the collector free live objects.
fn unvisited(object: Object, class: Class) -> impl Iterator<Item = *mut PyObject> {
    let c_class = class.chain().find(|&base| !subtype::has_default_traverse(base)).unwrap_or(class);
    let in_preheader = Pointer::Dict.is_in_preheader(class);
    // If this copy cannot yet tell a Python subclass, visiting nothing is the safe choice.
    let can_tell = !in_preheader || subtype::is_known();
    // `subtype_traverse` always visits the values, but the dict only if a subclass added it.
    let has_values = can_tell && in_preheader && c_class == class;
    let has_dict = can_tell && c_class.dict_offset() == class.dict_offset();
    let values = if has_values { attribute_values(object, class) } else { &[] };
    // SAFETY: the class keeps a dict pointer there.
    let dict = has_dict.then(|| unsafe { *dict_place(object, class) });
    values.iter().copied().chain(dict)
}

/// `PyObject_ClearManagedDict`.
pub fn clear_dict(object: Object) {
    let natives = &object.runtime().native;
    match natives.clear_managed_dict {
        // SAFETY: the call takes any object.
        Native::Found(native) => return unsafe { native(object.as_ptr()) },
        Native::Missing(_) => return,
        Native::NotInVersion => {}
    }
    let Some(class) = managing_class(object) else { return };
    let place = match natives.dict_pointer.found() {
        // SAFETY: the call takes any object. It first moves 3.11's attribute values into the dict.
        Some(native) => unsafe { native(object.as_ptr()) },
        None => dict_place(object, class),
    };
    if !place.is_null() {
        // SAFETY: the place holds NULL or the instance's dict, and is emptied before any code runs.
        unsafe { ffi::Py_DecRef(place.replace(null_mut())) };
    }
}

/// Empties the dict and weak list pointers of an object from `PyObject_GC_New`, which leaves its
/// body undefined. From 3.12 that function empties managed pointers, so their author does not.
///
/// # Safety
/// The object has room for that many items, and nothing has been stored in it.
pub unsafe fn initialise(object: Object, items: isize) {
    let Some(class) = object.class().filter(|class| !class.runtime().version.manages_pointers())
    else {
        return;
    };
    // SAFETY: the class keeps its pointers in these places.
    unsafe {
        if class.item_size() != 0 {
            *object.size_field() = items;
        }
        if class.dict_offset() != 0 {
            *dict_place(object, class) = null_mut();
        }
        if class.weaklist_offset() > 0 {
            *object.at::<*mut PyObject>(class.weaklist_offset() as usize) = null_mut();
        }
    }
}

/// The object's class, if 3.15 would say that it has a managed dict.
fn managing_class(object: Object) -> Option<Class> {
    object.class().filter(|&class| Pointer::Dict.storage(class).is_managed())
}

/// Where an instance of a class that has a dict keeps it, before 3.12.
fn dict_place(object: Object, class: Class) -> *mut *mut PyObject {
    let offset = class.dict_offset();
    if Pointer::Dict.is_in_preheader(class) {
        return object.as_ptr::<*mut PyObject>().wrapping_offset(preheader::DICT);
    } else if offset > 0 {
        return object.at(offset as usize);
    }
    // A negative offset counts from the object's end. The item count of a negative `int` is negative.
    // SAFETY: only objects with items have such an offset.
    let items = unsafe { *object.size_field() }.unsigned_abs();
    let end = (class.size() + items * class.item_size()).next_multiple_of(WORD);
    object.at(end.wrapping_add_signed(offset))
}

/// The attributes that 3.11 keeps without a dict, one place for each of the class's shared keys.
fn attribute_values<'a>(object: Object, class: Class) -> &'a [*mut PyObject] {
    // SAFETY: the class's flag says that the preheader and the shared keys exist.
    unsafe {
        let values = *object.as_ptr::<*const *mut PyObject>().offset(preheader::VALUES);
        if values.is_null() {
            return &[];
        }
        let keys: *const DictKeys = *class.field(class.runtime().heap.cached_keys);
        core::slice::from_raw_parts(values, (*keys).nentries as usize)
    }
}

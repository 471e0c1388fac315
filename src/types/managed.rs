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
    // 3.8 visits it for every Python subclass. When in doubt, a missed visit is the safe mistake.
    let is_left_to_us = |class| {
        object.runtime().version.delegates_type_visit()
            || (subtype::is_known() && !subtype::has_default_traverse(class))
    };
    object.class().is_some_and(|class| class.has(flags::HEAPTYPE) && is_left_to_us(class))
}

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
    // A Python subclass has visited the attribute values, and any dict that the first class
    // with a `tp_traverse` of its own does not have in the same place.
    let first = class.chain().find(|&class| !subtype::has_default_traverse(class)).unwrap_or(class);
    let in_preheader = Pointer::Dict.is_in_preheader(class);
    if in_preheader && !subtype::is_known() {
        return 0;
    }
    let values = if in_preheader && first == class { attribute_values(object, class) } else { &[] };
    // SAFETY: the class keeps a dict pointer there.
    let dict =
        (first.dict_offset() == class.dict_offset()).then(|| unsafe { *dict_place(object, class) });
    let referents = values.iter().copied().chain(dict).filter(|referent| !referent.is_null());
    // SAFETY: the caller's promise, with an object that the instance holds.
    referents
        .map(|referent| unsafe { visit(referent, argument) })
        .find(|&status| status != 0)
        .unwrap_or(0)
}

pub fn clear_dict(object: Object) {
    let natives = &object.runtime().native;
    match natives.clear_managed_dict {
        // SAFETY: the call takes any object.
        Native::Found(native) => return unsafe { native(object.as_ptr()) },
        Native::Missing(_) => return,
        Native::NotInVersion => {}
    }
    let Some(class) = managing_class(object) else { return };
    // SAFETY: the place is NULL or holds the instance's dict. It is emptied before the release
    // runs any code. 3.11's function first moves inline attribute values into that dict.
    unsafe {
        let place = natives
            .dict_pointer
            .found()
            .map_or(dict_place(object, class), |native| native(object.as_ptr()));
        if !place.is_null() {
            ffi::Py_DecRef(place.replace(null_mut()));
        }
    }
}

/// Empties the pointers of an object from `PyObject_GC_New`, which leaves its body undefined.
/// 3.12 and later clear the managed ones, and their author has no field to initialise.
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
    // SAFETY: only objects with items count the offset from their end. An `int` signs its count.
    let items = unsafe { *object.size_field() }.unsigned_abs();
    object.at((class.size() + items * class.item_size())
        .next_multiple_of(WORD)
        .wrapping_add_signed(offset))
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

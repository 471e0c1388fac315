//! What the C headers have as macros and inline functions.

#![allow(non_snake_case, clippy::missing_safety_doc)]

use core::ffi::{c_char, c_int, c_void};
use core::ptr::null_mut;
use core::sync::atomic::Ordering;

use pyo3_ffi::{Py_ssize_t, PyMemberDef, PyModuleDef, PyObject, PyTypeObject};

use crate::abi::custom_slot::{PyCustomSlot, PyCustomSlot_ID_SKIP};
use crate::abi::key::SlotShim_Key;
use crate::custom_slots::extension::{self, Extension};
use crate::exports::custom_slots::slotshim_custom_slots_of;
use crate::exports::data::{slotshim_gc_new, slotshim_gc_new_var};
use crate::exports::modules::slotshim_PyModule_FromDefAndSpec2;
use crate::runtime::raise;

/// As CPython's, for a definition that may use slots that the running version lacks.
pub unsafe fn PyModule_FromDefAndSpec(def: *mut PyModuleDef, spec: *mut PyObject) -> *mut PyObject {
    let version = if cfg!(Py_LIMITED_API) {
        pyo3_ffi::PYTHON_ABI_VERSION
    } else {
        pyo3_ffi::PYTHON_API_VERSION
    };
    // SAFETY: the caller's own arguments.
    unsafe { slotshim_PyModule_FromDefAndSpec2(def, spec, version) }
}

/// As CPython's, with the managed pointers cleared.
pub unsafe fn PyObject_GC_New<T>(cls: *mut PyTypeObject) -> *mut T {
    // SAFETY: the caller's own argument.
    unsafe { slotshim_gc_new(cls) }.cast()
}

/// As CPython's, with the managed pointers cleared.
pub unsafe fn PyObject_GC_NewVar<T>(cls: *mut PyTypeObject, size: Py_ssize_t) -> *mut T {
    // SAFETY: the caller's own arguments.
    unsafe { slotshim_gc_new_var(cls, size) }.cast()
}

/// Returns the type data of an object that is known to be an instance of the key's class.
#[inline]
pub unsafe fn SlotShim_SelfData(obj: *mut PyObject, key: *const SlotShim_Key) -> *mut c_void {
    // SAFETY: the caller passes a bound key, whose offset lies within such an instance.
    unsafe { obj.byte_offset((*key).offset.load(Ordering::Relaxed)) }.cast()
}

/// The count and the table of the object's class, unless it is an ordinary class.
unsafe fn custom_slots(obj: *mut PyObject) -> Option<(Py_ssize_t, *mut PyCustomSlot)> {
    // SAFETY: the caller passes an object. An extensible class has these two fields.
    unsafe {
        let place = slotshim_custom_slots_of(obj).cast::<Extension>();
        (!place.is_null()).then(|| ((*place).count, (*place).table))
    }
}

/// Returns 1 if the class of `obj` supports SEP 200, or else 0. Needs no GIL.
pub unsafe fn PyCustomSlots_Check(obj: *mut PyObject) -> c_int {
    // SAFETY: the caller passes an object.
    unsafe { custom_slots(obj) }.is_some().into()
}

/// Returns the number of custom slots of the class of `obj`. Needs no GIL.
pub unsafe fn PyCustomSlots_Count(obj: *mut PyObject) -> Py_ssize_t {
    // SAFETY: the caller passes an object.
    unsafe { custom_slots(obj) }.map_or(0, |(count, _)| count)
}

/// Returns the custom slots of the class of `obj`, or NULL. Needs no GIL.
pub unsafe fn PyCustomSlots_Table(obj: *mut PyObject) -> *mut PyCustomSlot {
    // SAFETY: the caller passes an object.
    unsafe { custom_slots(obj) }.map_or(null_mut(), |(_, table)| table)
}

/// Returns the custom slot with this ID, or NULL. `expected_pos` is tried first, and may be out of
/// range. Needs no GIL.
pub unsafe fn PyCustomSlots_Find(
    obj: *mut PyObject,
    id: usize,
    expected_pos: Py_ssize_t,
) -> *mut PyCustomSlot {
    // SAFETY: the caller passes an object.
    let Some((count, start)) = (unsafe { custom_slots(obj) }) else { return null_mut() };
    // SAFETY: the table has that many entries, and lives as long as the class.
    let table = unsafe { extension::entries(start, count) };
    let is_it = |slot: &PyCustomSlot| slot.id == id && id > PyCustomSlot_ID_SKIP;
    let expected = expected_pos as usize;
    let position = if table.get(expected).is_some_and(is_it) {
        Some(expected)
    } else {
        table.iter().position(is_it)
    };
    position.map_or(null_mut(), |position| start.wrapping_add(position))
}

/// Raises unless the member's offset is absolute. Before 3.12, CPython does not check that.
unsafe fn is_resolved(member: *mut PyMemberDef, function: &str) -> bool {
    // SAFETY: the caller passes a member.
    let is_relative = unsafe { (*member).flags } & pyo3_ffi::Py_RELATIVE_OFFSET != 0;
    if is_relative {
        raise!(System, "{function} used with Py_RELATIVE_OFFSET; take the member from the class");
    }
    !is_relative
}

/// As CPython 3.15's, which refuses a member that still has `Py_RELATIVE_OFFSET`.
pub unsafe fn PyMember_GetOne(obj: *const c_char, member: *mut PyMemberDef) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe {
        is_resolved(member, "PyMember_GetOne").then(|| pyo3_ffi::PyMember_GetOne(obj, member))
    }
    .unwrap_or(null_mut())
}

/// As CPython 3.15's, which refuses a member that still has `Py_RELATIVE_OFFSET`.
pub unsafe fn PyMember_SetOne(
    obj: *mut c_char,
    member: *mut PyMemberDef,
    value: *mut PyObject,
) -> c_int {
    // SAFETY: the caller's own arguments.
    unsafe {
        is_resolved(member, "PyMember_SetOne")
            .then(|| pyo3_ffi::PyMember_SetOne(obj, member, value))
    }
    .unwrap_or(-1)
}

/// As CPython 3.15's, which refuses a member that still has `Py_RELATIVE_OFFSET`.
pub unsafe fn PyDescr_NewMember(cls: *mut PyTypeObject, member: *mut PyMemberDef) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe {
        is_resolved(member, "PyDescr_NewMember").then(|| pyo3_ffi::PyDescr_NewMember(cls, member))
    }
    .unwrap_or(null_mut())
}

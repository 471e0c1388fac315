//! The slots of `type` itself. Reading them needs nothing but the version.

use core::ffi::{c_int, c_void};
use core::mem::transmute;

use pyo3_ffi::{self as ffi, PyGetSetDef, PyMemberDef, destructor, inquiry, traverseproc};

use super::arrays;
use super::fields::{place_with_gil, tp};
use super::version::Version;

fn read(version: Version, id: c_int, field: u8) -> *mut c_void {
    let type_ = &raw mut ffi::PyType_Type;
    if version.reads_slots_of_static_types() {
        // SAFETY: with a valid ID the call only reads a field.
        unsafe { ffi::PyType_GetSlot(type_, id) }
    } else {
        // SAFETY: these versions are known, and have no free-threaded build.
        unsafe { *type_.byte_add(place_with_gil(field)).cast() }
    }
}

pub fn dealloc(version: Version) -> destructor {
    // SAFETY: classes can be freed, so `type` has this function.
    unsafe { transmute(read(version, ffi::Py_tp_dealloc, tp::DEALLOC)) }
}

pub fn traverse(version: Version) -> traverseproc {
    // SAFETY: classes can be collected, so `type` has this function.
    unsafe { transmute(read(version, ffi::Py_tp_traverse, tp::TRAVERSE)) }
}

pub fn clear(version: Version) -> inquiry {
    // SAFETY: as in `traverse`.
    unsafe { transmute(read(version, ffi::Py_tp_clear, tp::CLEAR)) }
}

pub fn members(version: Version) -> &'static [PyMemberDef] {
    // SAFETY: the slot is NULL or a static, terminated table.
    unsafe { arrays::members(read(version, ffi::Py_tp_members, tp::MEMBERS).cast()) }
}

pub fn getsets(version: Version) -> &'static [PyGetSetDef] {
    let table = read(version, ffi::Py_tp_getset, tp::GETSET).cast::<PyGetSetDef>();
    // SAFETY: the slot is NULL or a static, terminated table.
    unsafe { arrays::before_terminator(table, |getset| getset.name.is_null()) }
}

//! The sizes that differ between builds of one version, as the interpreter reveals them.
//!
//! They come from `type`'s own `__basicsize__` member, which no metaclass can override. The stable
//! ABI does not promise that member, so each size that a later version needs has a second source.

use core::ffi::CStr;

use pyo3_ffi::{self as ffi, PyMemberDef, PyTypeObject};

use super::fields::{STABLE_HEADER, place_with_gil, tp};
use super::natives::Natives;
use super::type_slots;
use super::version::Version;

const WORD: usize = size_of::<usize>();

/// In bytes from the start of the object.
#[derive(Clone, Copy)]
pub struct Offsets {
    /// `sizeof(PyObject)`, which free-threaded builds change.
    pub object_size: usize,
    /// `type.__basicsize__`.
    pub type_size: usize,
    /// Valid on known versions, as `bytes_data` is.
    pub tuple_items: usize,
    pub bytes_data: usize,
}

impl Offsets {
    /// The offset of `ob_type`, which is the last field of `PyObject` on known versions.
    pub const fn object_type(&self) -> usize {
        self.object_size - WORD
    }

    /// The offset of a word of `fields` in a class. `ob_size` stands between the header and those.
    pub const fn type_field(&self, index: u8) -> usize {
        self.object_size + (1 + index as usize) * WORD
    }

    /// Returns `None` if the interpreter reveals too little to be served.
    pub(super) fn find(version: Version, natives: &Natives) -> Option<Self> {
        let revealed = basicsize_member(version);
        if revealed.is_none() && version.free_threaded {
            return None;
        }
        let known = version.is_known().then_some(place_with_gil(tp::BASICSIZE));
        let Some(basicsize) = revealed.or(known) else {
            let type_size = type_size_by_type_data(natives)?;
            let object_size = STABLE_HEADER * WORD;
            return Some(Self { object_size, type_size, tuple_items: 0, bytes_data: 0 });
        };
        // SAFETY: a type object has a `Py_ssize_t` there.
        let size = |class: *mut PyTypeObject| unsafe { *class.byte_add(basicsize).cast::<usize>() };
        Some(Self {
            object_size: size(&raw mut ffi::PyBaseObject_Type),
            type_size: size(&raw mut ffi::PyType_Type),
            tuple_items: size(&raw mut ffi::PyTuple_Type),
            // The basic size of `bytes` counts the final NUL.
            bytes_data: size(&raw mut ffi::PyBytes_Type) - 1,
        })
    }
}

/// Where a type object keeps `tp_basicsize`, if `type` has a member for it.
fn basicsize_member(version: Version) -> Option<usize> {
    // SAFETY: every member before the terminator has a name.
    let is_it = |member: &&PyMemberDef| unsafe { CStr::from_ptr(member.name) } == c"__basicsize__";
    let member = type_slots::members(version).iter().find(is_it)?;
    (member.type_code == ffi::Py_T_PYSSIZET).then_some(member.offset as usize)
}

/// By PEP 697's formulas, the type data of a class ends where its instances end.
fn type_size_by_type_data(natives: &Natives) -> Option<usize> {
    let (data, data_size) = (natives.type_data.found()?, natives.type_data_size.found()?);
    let type_ = &raw mut ffi::PyType_Type;
    // SAFETY: `type` has a base and is an instance of itself. Both calls only add up sizes.
    let (start, size) = unsafe { (data(type_.cast(), type_), data_size(type_)) };
    Some(start as usize - type_ as usize + size as usize)
}

//! Field offsets that the interpreter reveals through `type`'s own member table.

use core::ffi::CStr;

use pyo3_ffi::{self as ffi, PyMemberDef, PyTypeObject};

use super::fields::{OLD_TYPE_HEADER, tp};
use super::version::Version;

/// In bytes from the start of the object.
pub struct Offsets {
    pub basicsize: usize,
    pub itemsize: usize,
    pub flags: usize,
    pub base: usize,
    pub dictoffset: usize,
    pub weaklistoffset: usize,
    /// `sizeof(PyObject)`, which free-threaded builds change.
    pub object_size: usize,
    pub tuple_items: usize,
    pub bytes_data: usize,
    /// The table itself, which is also an address inside the interpreter's own binary.
    pub(super) type_members: *const PyMemberDef,
}

impl Offsets {
    pub(super) fn find(version: Version) -> Option<Self> {
        let class = &raw mut ffi::PyType_Type;
        let type_members: *const PyMemberDef = if version.reads_slots_of_static_types() {
            // SAFETY: with a valid ID the call only reads a field.
            unsafe { ffi::PyType_GetSlot(class, ffi::Py_tp_members).cast() }
        } else {
            // SAFETY: this is the place of `tp_members` in 3.8 and 3.9.
            unsafe {
                *class.cast::<*const PyMemberDef>().add(OLD_TYPE_HEADER + tp::MEMBERS as usize)
            }
        };
        let offset = |name: &CStr| {
            // SAFETY: `type`'s member table is static and terminated.
            let mut members = unsafe { super::class::members(type_members) }.iter();
            // SAFETY: every member before the terminator has a name.
            let member = members.find(|member| unsafe { CStr::from_ptr(member.name) } == name)?;
            Some(member.offset as usize)
        };
        let basicsize = offset(c"__basicsize__")?;
        // SAFETY: the member says that a type object has a `Py_ssize_t` there.
        let size_of =
            |class: *mut PyTypeObject| unsafe { *class.byte_add(basicsize).cast::<usize>() };
        Some(Self {
            basicsize,
            itemsize: offset(c"__itemsize__")?,
            flags: offset(c"__flags__")?,
            base: offset(c"__base__")?,
            dictoffset: offset(c"__dictoffset__")?,
            weaklistoffset: offset(c"__weakrefoffset__")?,
            object_size: size_of(&raw mut ffi::PyBaseObject_Type),
            tuple_items: size_of(&raw mut ffi::PyTuple_Type),
            // The basic size of `bytes` counts the final NUL.
            bytes_data: size_of(&raw mut ffi::PyBytes_Type) - 1,
            type_members,
        })
    }
}

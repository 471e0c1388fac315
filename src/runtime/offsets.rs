//! Field offsets that the interpreter reveals through `type`'s own member table.

use pyo3_ffi::{self as ffi, PyMemberDef, PyTypeObject};

use super::fields::{OLD_TYPE_HEADER, tp};
use super::version::Version;

const NAMES: &str =
    "__basicsize__\0__itemsize__\0__flags__\0__base__\0__dictoffset__\0__weakrefoffset__\0";

/// In bytes from the start of the object.
#[derive(Clone, Copy)]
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
        // SAFETY: `type`'s member table is static and terminated.
        let members = unsafe { super::class::members(type_members) };
        let mut name = NAMES.as_ptr().cast();
        let mut found = [0; 6];
        for offset in &mut found {
            // SAFETY: every member before the terminator has a name, and `NAMES` has six.
            unsafe {
                *offset = members.iter().find(|member| libc::strcmp(member.name, name) == 0)?.offset
                    as usize;
                name = name.add(libc::strlen(name) + 1);
            }
        }
        let [basicsize, itemsize, flags, base, dictoffset, weaklistoffset] = found;
        // SAFETY: the member says that a type object has a `Py_ssize_t` there.
        let size_of =
            |class: *mut PyTypeObject| unsafe { *class.byte_add(basicsize).cast::<usize>() };
        Some(Self {
            basicsize,
            itemsize,
            flags,
            base,
            dictoffset,
            weaklistoffset,
            object_size: size_of(&raw mut ffi::PyBaseObject_Type),
            tuple_items: size_of(&raw mut ffi::PyTuple_Type),
            // The basic size of `bytes` counts the final NUL.
            bytes_data: size_of(&raw mut ffi::PyBytes_Type) - 1,
            type_members,
        })
    }
}

//! The members of an existing class, and the three whose names have a meaning.

use core::ffi::CStr;

use pyo3_ffi::PyMemberDef;

use super::slot;
use crate::runtime::{self, Class};
use crate::slots::Id;

/// The members that set a field of the class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Special {
    Weaklist,
    Dict,
    Vectorcall,
}

impl Special {
    pub const ALL: [Self; 3] = [Self::Weaklist, Self::Dict, Self::Vectorcall];

    pub const fn name(self) -> &'static CStr {
        match self {
            Self::Weaklist => c"__weaklistoffset__",
            Self::Dict => c"__dictoffset__",
            Self::Vectorcall => c"__vectorcalloffset__",
        }
    }

    pub fn of(member: &PyMemberDef) -> Option<Self> {
        let name = name(member);
        Self::ALL.into_iter().find(|special| special.name() == name)
    }
}

pub fn name(member: &PyMemberDef) -> &CStr {
    // SAFETY: callers pass members that stand before a terminator, and those have a name.
    unsafe { CStr::from_ptr(member.name) }
}

/// The members that the class itself defines.
pub fn own<'a>(class: Class) -> &'a [PyMemberDef] {
    // SAFETY: a class's member table is NULL or terminated, and lives as long as it does.
    unsafe { runtime::members(slot::get(class, Id::tp_members).cast()) }
}

/// Where a heap class keeps its members. They are its items, so they follow its metaclass's fields.
pub fn place(class: Class) -> *mut PyMemberDef {
    class.at(class.class().map_or(0, Class::size))
}

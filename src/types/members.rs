//! Checks a member table, and resolves its relative offsets.

use core::ffi::{CStr, c_int};

use pyo3_ffi::{Py_READONLY, Py_RELATIVE_OFFSET, Py_T_PYSSIZET, PyMemberDef};

use super::Draft;
use crate::layout::Size;
use crate::runtime::{Result, members};
use crate::slots::{Id, refuse};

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

    #[inline(always)]
    pub fn of(member: &PyMemberDef) -> Option<Self> {
        // SAFETY: a name has at least its NUL.
        if unsafe { *member.name.cast::<u8>() } == b'_' { Self::named(member) } else { None }
    }

    fn named(member: &PyMemberDef) -> Option<Self> {
        // SAFETY: both are C strings.
        Self::ALL
            .into_iter()
            .find(|special| unsafe { libc::strcmp(special.name().as_ptr(), member.name) } == 0)
    }
}

pub struct Members<'a> {
    pub all: &'a [PyMemberDef],
    special: [Option<&'a PyMemberDef>; 3],
}

impl<'a> Members<'a> {
    pub fn check(draft: &'a Draft) -> Result<Self> {
        // SAFETY: the slot holds a terminated member table, or is absent.
        let all = unsafe { members(draft.slots().get(Id::tp_members)) };
        let mut found = [None; 3];
        for member in all {
            let special = Special::of(member);
            if let Some(place) = special.and_then(|special| found.get_mut(special as usize)) {
                *place = Some(member);
            }
            if let Some(problem) = problem(member, special.is_some(), draft.request.size) {
                return Err(refuse!(
                    draft.subject(),
                    System,
                    "member '{}' {}",
                    name(member),
                    problem
                ));
            }
        }
        Ok(Self { all, special: found })
    }

    /// The absolute offset that a special member gives, or 0.
    #[inline(always)]
    pub fn offset(&self, special: Special, data_offset: usize) -> isize {
        match self.special.get(special as usize) {
            Some(Some(member)) => absolute_offset(member, data_offset),
            _ => 0,
        }
    }

    pub fn has_relative_special(&self) -> bool {
        self.special.iter().flatten().any(|member| is_relative(member))
    }
}

/// The member as a class stores it.
#[inline(always)]
pub fn absolute(member: &PyMemberDef, data_offset: usize) -> PyMemberDef {
    PyMemberDef {
        offset: absolute_offset(member, data_offset),
        flags: member.flags & !Py_RELATIVE_OFFSET,
        ..*member
    }
}

fn absolute_offset(member: &PyMemberDef, data_offset: usize) -> isize {
    member.offset + if is_relative(member) { data_offset as isize } else { 0 }
}

fn problem(member: &PyMemberDef, is_special: bool, size: Size) -> Option<&'static CStr> {
    let plain_flags: c_int = member.flags & !Py_RELATIVE_OFFSET;
    match (size, is_relative(member)) {
        (Size::Extra(extra), true) if member.offset as usize >= extra => {
            Some(c"has a relative offset outside the class's data (Member offset out of range)")
        }
        (Size::Extra(_), false) if !is_special => {
            Some(c"needs Py_RELATIVE_OFFSET, because the class extends its base's size")
        }
        (Size::Inherit | Size::Total(_), true) => Some(
            c"is relative. With Py_RELATIVE_OFFSET, basicsize must be negative, or use Py_tp_extra_basicsize",
        ),
        _ if is_special && (member.type_code != Py_T_PYSSIZET || plain_flags != Py_READONLY) => {
            Some(c"must be Py_T_PYSSIZET and must be Py_READONLY")
        }
        _ => None,
    }
}

fn is_relative(member: &PyMemberDef) -> bool {
    member.flags & Py_RELATIVE_OFFSET != 0
}

fn name(member: &PyMemberDef) -> &CStr {
    // SAFETY: every member before the terminator has a name.
    unsafe { CStr::from_ptr(member.name) }
}

//! Checks a member table, and resolves its relative offsets.

use pyo3_ffi::{Py_READONLY, Py_RELATIVE_OFFSET, Py_T_PYSSIZET, PyMemberDef};

use super::draft::Draft;
use crate::layout::Size;
use crate::runtime::{self, Name, Result};
use crate::slots::{Id, refuse};
use crate::types::inspect::members::{self, Special};

/// The draft's members, if each follows PEP 697's rules.
pub fn check<'a>(draft: &'a Draft) -> Result<&'a [PyMemberDef]> {
    // SAFETY: the slot holds a terminated member table, or is absent.
    let table = unsafe { runtime::members(draft.slots().get(Id::tp_members)) };
    for member in table {
        let (subject, name) = (draft.subject(), Name(members::name(member)));
        if let Some(problem) = problem_with_offset(member, draft.request.size) {
            return Err(refuse!(subject, System, "member '{name}' {problem}"));
        }
        if Special::of(member).is_none() {
            continue;
        }
        if member.type_code != Py_T_PYSSIZET {
            return Err(refuse!(subject, System, "type of {name} must be Py_T_PYSSIZET"));
        }
        if member.flags & !Py_RELATIVE_OFFSET != Py_READONLY {
            return Err(refuse!(subject, System, "flags for {name} must be Py_READONLY"));
        }
    }
    Ok(table)
}

fn problem_with_offset(member: &PyMemberDef, size: Size) -> Option<&'static str> {
    Some(match (size, is_relative(member)) {
        (Size::Extra(_), true) if member.offset < 0 => {
            "lies before the class's data: Member offset must not be negative"
        }
        (Size::Extra(extra), true) if member.offset as usize >= extra => {
            "lies beyond the class's data: Member offset out of range (0..extra_basicsize)"
        }
        (Size::Extra(_), false) if Special::of(member).is_none() => {
            "needs Py_RELATIVE_OFFSET, because the class extends its base's size"
        }
        (Size::Inherit | Size::Total(_), true) => {
            "is relative. With Py_RELATIVE_OFFSET, basicsize must be extended: make it negative, \
             or use Py_tp_extra_basicsize"
        }
        _ => return None,
    })
}

fn is_relative(member: &PyMemberDef) -> bool {
    member.flags & Py_RELATIVE_OFFSET != 0
}

/// A checked member table, and the place from which its relative offsets count.
pub struct Members<'a> {
    table: &'a [PyMemberDef],
    data_offset: usize,
}

impl<'a> Members<'a> {
    pub(super) fn new(table: &'a [PyMemberDef], data_offset: usize) -> Self {
        Self { table, data_offset }
    }

    pub fn count(&self) -> usize {
        self.table.len()
    }

    /// The members as a class stores them, with offsets from the start of the object.
    pub fn absolute(&self) -> impl DoubleEndedIterator<Item = PyMemberDef> {
        self.table.iter().map(|member| PyMemberDef {
            offset: member.offset + if is_relative(member) { self.data_offset as isize } else { 0 },
            flags: member.flags & !Py_RELATIVE_OFFSET,
            ..*member
        })
    }

    /// The absolute offset that a special member gives, or 0. The last of that name counts.
    pub fn offset_of(&self, special: Special) -> isize {
        let found = self.absolute().rfind(|member| members::name(member) == special.name());
        found.map_or(0, |member| member.offset)
    }

    pub fn has_relative_special(&self) -> bool {
        self.table.iter().any(|member| is_relative(member) && Special::of(member).is_some())
    }
}

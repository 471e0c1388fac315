//! Who stores the dict and weak list pointers of a class's instances.

use super::members::{self, Special};
use super::record::{self, Record};
use super::subtype;
use crate::layout::hidden::Storage;
use crate::runtime::{Class, flags};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pointer {
    Dict,
    Weaklist,
}

impl Pointer {
    pub const BOTH: [Self; 2] = [Self::Dict, Self::Weaklist];

    /// The flag by which a class asks for this pointer to be managed.
    pub const fn flag(self) -> u32 {
        match self {
            Self::Dict => flags::MANAGED_DICT,
            Self::Weaklist => flags::MANAGED_WEAKREF,
        }
    }

    pub const fn flag_name(self) -> &'static str {
        match self {
            Self::Dict => "Py_TPFLAGS_MANAGED_DICT",
            Self::Weaklist => "Py_TPFLAGS_MANAGED_WEAKREF",
        }
    }

    /// The member by which a class declares a field for this pointer.
    pub const fn member(self) -> Special {
        match self {
            Self::Dict => Special::Dict,
            Self::Weaklist => Special::Weaklist,
        }
    }

    const fn record_flag(self) -> u16 {
        match self {
            Self::Dict => record::HIDES_DICT,
            Self::Weaklist => record::HIDES_WEAKLIST,
        }
    }

    pub fn offset(self, class: Class) -> isize {
        match self {
            Self::Dict => class.dict_offset(),
            Self::Weaklist => class.weaklist_offset(),
        }
    }

    /// Whether the pointer is before the object, where only the interpreter puts it.
    pub fn is_in_preheader(self, class: Class) -> bool {
        let version = class.runtime().version;
        let flag_is_native =
            version.manages_pointers() || (version.has_preheader() && self == Self::Dict);
        flag_is_native && class.has(self.flag())
    }

    pub fn storage(self, class: Class) -> Storage {
        // The flag comes first, because on 3.11 a hand-made class has it without an offset.
        if self.is_in_preheader(class) {
            return Storage::Interpreter;
        } else if self.offset(class) == 0 {
            return Storage::Absent;
        } else if class.runtime().version.manages_pointers() {
            return Storage::Declared;
        }
        let origin = self.origin(class);
        if Record::of(origin).is_some_and(|record| record.flags & self.record_flag() != 0) {
            Storage::Hidden
        } else if subtype::has_default_traverse(origin) && !self.is_declared_by(origin) {
            // A `class` statement added the pointer.
            Storage::Interpreter
        } else {
            Storage::Declared
        }
    }

    /// The class that put the pointer where this one has it.
    fn origin(self, class: Class) -> Class {
        let same_place = class.chain().take_while(|&base| self.offset(base) == self.offset(class));
        same_place.last().unwrap_or(class)
    }

    fn is_declared_by(self, class: Class) -> bool {
        members::own(class).iter().any(|member| Special::of(member) == Some(self.member()))
    }
}

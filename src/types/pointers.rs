//! Who stores the dict and weak list pointers of a class's instances, and whether a new class
//! may have them as it asks.

use core::ffi::CStr;

use super::members::Special;
use super::record::{self, Record};
use super::{data, slot, subtype};
use crate::layout::hidden::{self, Placement, Storage};
use crate::layout::{Layout, LayoutError, Size};
use crate::runtime::{Class, Raised, Result, flags, members};
use crate::slots::{Id, Subject, refuse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pointer {
    Dict,
    Weaklist,
}

impl Pointer {
    pub const BOTH: [Self; 2] = [Self::Dict, Self::Weaklist];

    pub const fn flag(self) -> u32 {
        match self {
            Self::Dict => flags::MANAGED_DICT,
            Self::Weaklist => flags::MANAGED_WEAKREF,
        }
    }

    pub const fn member(self) -> Special {
        match self {
            Self::Dict => Special::Dict,
            Self::Weaklist => Special::Weaklist,
        }
    }

    const fn flag_name(self) -> &'static CStr {
        match self {
            Self::Dict => c"Py_TPFLAGS_MANAGED_DICT",
            Self::Weaklist => c"Py_TPFLAGS_MANAGED_WEAKREF",
        }
    }

    pub fn offset(self, class: Class) -> isize {
        match self {
            Self::Dict => class.dict_offset(),
            Self::Weaklist => class.weaklist_offset(),
        }
    }

    /// Whether the pointer is before the object, where only the interpreter puts it.
    #[inline(never)]
    pub fn is_in_preheader(self, class: Class) -> bool {
        let version = class.runtime().version;
        let flag_is_native =
            version.manages_pointers() || (version.has_preheader() && self == Self::Dict);
        flag_is_native && class.has(self.flag())
    }

    pub fn storage(self, class: Class) -> Storage {
        let offset = self.offset(class);
        // On 3.11 a hand-made class has the flag without an offset.
        if self.is_in_preheader(class) {
            return Storage::Interpreter;
        } else if offset == 0 {
            return Storage::Absent;
        } else if class.runtime().version.manages_pointers() {
            return Storage::Declared;
        }
        let origin =
            class.chain().take_while(|&class| self.offset(class) == offset).last().unwrap_or(class);
        // SAFETY: a class's member table is NULL or terminated, and lives as long as it does.
        let members = || unsafe { members(slot::get(origin, Id::tp_members).cast()) }.iter();
        if Record::of(origin).is_some_and(|record| record.flags & self.record_flag() != 0) {
            Storage::Hidden
        } else if subtype::has_default_traverse(origin)
            && members().all(|member| Special::of(member) != Some(self.member()))
        {
            Storage::Interpreter
        } else {
            Storage::Declared
        }
    }

    pub const fn record_flag(self) -> u16 {
        match self {
            Self::Dict => record::HIDES_DICT,
            Self::Weaklist => record::HIDES_WEAKLIST,
        }
    }
}

/// A new class, as far as its pointers depend on it.
pub struct Wishes<'a> {
    pub subject: &'a Subject<'a>,
    pub base: Class,
    pub flags: u32,
    /// Whether the class has its own `tp_traverse` or `tp_clear`.
    pub has_gc_slots: bool,
    /// The offsets that the definition gives, in the order of `Pointer::BOTH`.
    pub declared: [isize; 2],
}

impl Wishes<'_> {
    /// Applies 3.15's rules, then makes room for what the interpreter cannot manage.
    #[inline(always)]
    pub fn grant(&self, size: Size, layout: Layout) -> Result<Placement> {
        let has_pointers = self.base.dict_offset() | self.base.weaklist_offset() != 0;
        if !has_pointers
            && (self.flags | self.base.flags()) & (flags::MANAGED_DICT | flags::MANAGED_WEAKREF)
                == 0
        {
            return Ok(Placement { layout, dict: 0, weaklist: 0 });
        }
        self.place(size, layout)
    }

    #[inline(never)]
    fn place(&self, size: Size, layout: Layout) -> Result<Placement> {
        let unchanged = Placement { layout, dict: 0, weaklist: 0 };
        let [declared_dict, declared_weaklist] = self.declared;
        let dict = self.examine(Pointer::Dict, declared_dict)?;
        let weaklist = self.examine(Pointer::Weaklist, declared_weaklist)?;
        let pointer = match (dict.is_managed(), weaklist.is_managed()) {
            (false, false) => return Ok(unchanged),
            (true, _) => Pointer::Dict,
            (false, true) => Pointer::Weaklist,
        };
        if self.flags & flags::HAVE_GC == 0 && (self.has_gc_slots || !self.base.has(flags::HAVE_GC))
        {
            return Err(refuse!(
                self.subject,
                System,
                "it has the {} flag but not Py_TPFLAGS_HAVE_GC; add that",
                pointer.flag_name()
            ));
        }
        if self.base.runtime().version.manages_pointers() {
            return Ok(unchanged);
        }
        hidden::place(size, layout, data::layout(self.base), dict, weaklist)
            .map_err(|error| explain(self.subject, self.base, error))
    }

    fn examine(&self, pointer: Pointer, declared: isize) -> Result<hidden::Pointer> {
        let state = hidden::Pointer {
            wanted: self.flags & pointer.flag() != 0,
            inherited: pointer.storage(self.base),
            inherited_offset: pointer.offset(self.base),
        };
        if state.is_managed() && (declared != 0 || state.inherited == Storage::Declared) {
            let (flag, member) = (pointer.flag_name(), pointer.member().name());
            return Err(refuse!(
                self.subject,
                Type,
                "{} and {} exclude each other, also when inherited",
                flag,
                member
            ));
        }
        Ok(state)
    }
}

pub fn explain(subject: &Subject<'_>, base: Class, error: LayoutError) -> Raised {
    match error {
        LayoutError::Overflow => refuse!(subject, System, "the instance size is too large"),
        LayoutError::BaseItemsNotAtEnd => {
            refuse!(
                subject,
                System,
                "Cannot extend variable-size class without Py_TPFLAGS_ITEMS_AT_END. Base '{}' lacks it",
                base
            )
        }
        LayoutError::ItemSizeWithExtra => {
            refuse!(
                subject,
                System,
                "a class that extends its base's size cannot set itemsize; inherit it"
            )
        }
        LayoutError::NoRoomForWeaklist => {
            refuse!(
                subject,
                System,
                "before CPython 3.12, Py_TPFLAGS_MANAGED_WEAKREF on a variable-size class needs Py_TPFLAGS_ITEMS_AT_END"
            )
        }
    }
}

//! Says what is wrong with a slot, in which class or module, and how to mend it.

use core::ffi::CStr;

use super::table::{Id, Kind};
use super::walk::{Fault, Problem};
use crate::runtime::{Class, Message, Raised, Result, message};

/// The class or module that a message is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub name: &'a CStr,
    pub kind: Kind,
    /// "class NAME".
    pub label: Message<'a>,
}

/// `refuse!(subject, Type, "{} is too small", size)` raises a `TypeError` about the subject.
macro_rules! refuse {
    ($subject:expr, $kind:ident, $template:literal $($arguments:tt)*) => {
        $crate::runtime::raise!($kind, concat!("{}: ", $template), &$subject.label $($arguments)*)
    };
}

pub(crate) use refuse;

impl<'a> Subject<'a> {
    #[inline(never)]
    pub fn new(kind: Kind, name: &'a CStr) -> Self {
        Self {
            name,
            kind,
            label: message!("{} {}", if kind == Kind::Class { c"class" } else { c"module" }, name),
        }
    }

    #[inline(never)]
    pub fn of(class: Class) -> Self {
        Self::new(Kind::Class, class.name())
    }

    /// Raises `SystemError` with "class NAME: SLOT PROBLEM".
    pub fn refuse_slot(&self, id: Id, problem: &'static CStr) -> Raised {
        refuse!(self, System, "{} {}", &self.slot(id.number()), problem)
    }

    pub(super) fn refuse(&self, Fault(problem, number): Fault) -> Raised {
        let (before, after) = explain(problem);
        refuse!(self, System, "{}{}{}", before, &self.slot(number), after)
    }

    pub(super) fn deprecate(&self, Fault(problem, number): Fault) -> Result {
        let (before, after) = match problem {
            Problem::Null => (c"NULL value in slot ", c" is deprecated; leave the slot out"),
            _ => (c"it has multiple ", c" slots, which is deprecated; give it once"),
        };
        message!("{}: {}{}{}", &self.label, before, &self.slot(number), after).deprecate()
    }

    fn slot(&self, number: i32) -> Message<'static> {
        match Id::resolve(number, self.kind) {
            Some(Id::tp_custom_slots) => message!("SlotShim_tp_custom_slots"),
            Some(id) => message!("Py_{}", id.name()),
            None if number == 0 => message!("Py_slot_end"),
            None => message!("slot ID {}", number as isize),
        }
    }
}

/// The words before and after the slot's name. They keep the key phrases of CPython's messages.
fn explain(problem: Problem) -> (&'static CStr, &'static CStr) {
    match problem {
        Problem::Unknown => (c"it uses unknown ", c"; remove it or mark it PySlot_OPTIONAL"),
        Problem::WrongKind => {
            (c"", c" does not belong here; classes and modules take different slots")
        }
        Problem::Unsupported => {
            (c"", c" needs a later CPython; mark it PySlot_OPTIONAL to go without")
        }
        Problem::TooDeep => (
            c"too many levels of nested slots: ",
            c" nests more than 5 tables, or a table contains itself; flatten them",
        ),
        Problem::TooMany => {
            (c"", c" is past the limit of 1048576 entries; does a table contain itself?")
        }
        Problem::OptionalEnd => (
            c"invalid flags for ",
            c": it must not be PySlot_OPTIONAL; end the table with PySlot_END",
        ),
        Problem::EndInSizedArray => (c"", c" ends an array early; do not count the terminator"),
        Problem::OpenFallback => {
            (c"", c" has no fallback; close the block with SlotShim_OPTIONAL_END")
        }
        Problem::UnknownFlags => (c"", c" has unassigned flag bits; clear them"),
        Problem::NotAnArray => (c"", c" is not an array; remove SlotShim_SIZED_ARRAY"),
        Problem::NotStatic => (c"", c" requires PySlot_STATIC; its data must be static"),
        Problem::Null => (c"NULL not allowed for slot ", c"; leave the slot out"),
        Problem::Repeated => (c"it has multiple ", c" slots; give it once"),
    }
}

//! Says what is wrong with a slot, in which class or module, and how to fix it.

use core::ffi::CStr;
use core::fmt::{self, Arguments, Display};

use super::table::{Id, Kind};
use super::walk::{Fault, Problem};
use crate::runtime::{self, Class, Exception, Name, Raised, Result};

/// The class or module that a message is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub kind: Kind,
    pub name: &'a CStr,
}

/// `refuse!(subject, Type, "{size} is too small")` raises a `TypeError` about the subject.
macro_rules! refuse {
    ($subject:expr, $kind:ident, $($message:tt)*) => {
        $subject.refuse($crate::runtime::Exception::$kind, format_args!($($message)*))
    };
}

pub(crate) use refuse;

impl Subject<'_> {
    pub fn of(class: Class) -> Self {
        Self { kind: Kind::Class, name: class.name() }
    }

    pub fn refuse(self, exception: Exception, message: Arguments<'_>) -> Raised {
        exception.raise(format_args!("{self}: {message}"))
    }

    /// Raises `SystemError` with "class NAME: SLOT PROBLEM".
    pub fn refuse_slot(self, id: Id, problem: &str) -> Raised {
        refuse!(self, System, "{} {problem}", SlotName(id.number(), self.kind))
    }

    pub(super) fn refuse_fault(self, Fault(problem, number): Fault) -> Raised {
        let (before, after) = explain(problem);
        refuse!(self, System, "{before}{}{after}", SlotName(number, self.kind))
    }

    pub(super) fn deprecate(self, Fault(problem, number): Fault) -> Result {
        let (before, after) = match problem {
            Problem::Null => ("NULL value in slot ", " is deprecated; leave the slot out"),
            _ => ("it has multiple ", " slots, which is deprecated; give it once"),
        };
        runtime::deprecate(format_args!("{self}: {before}{}{after}", SlotName(number, self.kind)))
    }
}

impl Display for Subject<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.kind == Kind::Class { "class" } else { "module" };
        write!(out, "{noun} {}", Name(self.name))
    }
}

/// A slot's number in a definition of some kind, shown as its C name.
struct SlotName(i32, Kind);

impl Display for SlotName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(number, kind) = *self;
        match Id::resolve(number, kind) {
            Some(Id::tp_custom_slots) => write!(out, "SlotShim_tp_custom_slots"),
            Some(id) => write!(out, "Py_{}", id.name()),
            None if number == 0 => write!(out, "Py_slot_end"),
            None => write!(out, "slot ID {number}"),
        }
    }
}

/// The words before and after the slot's name. They keep the key phrases of CPython's messages.
fn explain(problem: Problem) -> (&'static str, &'static str) {
    match problem {
        Problem::Unknown => ("it uses unknown ", "; remove it or mark it PySlot_OPTIONAL"),
        Problem::WrongKind => {
            ("", " does not belong here; classes and modules take different slots")
        }
        Problem::Unsupported => {
            ("", " needs a later CPython; mark it PySlot_OPTIONAL to skip it on this one")
        }
        Problem::TooDeep => (
            "too many levels of nested slots: ",
            " nests more than 5 tables, or a table contains itself; flatten them",
        ),
        Problem::TooMany => {
            ("", " is past the limit of 1048576 entries; does a table contain itself?")
        }
        Problem::OptionalEnd => (
            "invalid flags for ",
            ": it must not be PySlot_OPTIONAL; end the table with PySlot_END",
        ),
        Problem::EndInSizedArray => ("", " ends an array early; do not count the terminator"),
        Problem::OpenFallback => {
            ("", " has no fallback; close the block with SlotShim_OPTIONAL_END")
        }
        Problem::UnknownFlags => ("", " has unknown flag bits; clear them"),
        Problem::NotAnArray => ("", " is not an array; remove SlotShim_SIZED_ARRAY"),
        Problem::NotStatic => {
            ("", " requires PySlot_STATIC; make its data static and set that flag")
        }
        Problem::Null => ("NULL not allowed for slot ", "; leave the slot out"),
        Problem::Repeated => ("it has multiple ", " slots; give it once"),
    }
}

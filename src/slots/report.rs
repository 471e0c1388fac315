//! Says what is wrong with a slot, in which class or module, and how to mend it.

use core::ffi::CStr;

use super::table::{Id, Kind};
use super::walk::{Fault, Problem};
use crate::runtime::{Class, Message, Raised, Result, Text, message};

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
    #[inline(always)]
    pub fn refuse_slot(&self, id: Id, problem: &'static CStr) -> Raised {
        self.report(id.number(), Text::from(problem), false).err().unwrap_or(Raised)
    }

    pub(super) fn refuse(&self, Fault(problem, number): Fault) -> Raised {
        self.report(number, explain(problem), false).err().unwrap_or(Raised)
    }

    pub(super) fn deprecate(&self, Fault(problem, number): Fault) -> Result {
        self.report(number, explain(problem), true)
    }

    #[cold]
    #[inline(never)]
    fn report(&self, number: i32, problem: Text, is_warning: bool) -> Result {
        let slot = match Id::resolve(number, self.kind) {
            Some(Id::tp_custom_slots) => message!("SlotShim_tp_custom_slots"),
            Some(id) => message!("Py_{}", id.name()),
            None if number == 0 => message!("Py_slot_end"),
            None => message!("slot ID {}", number as isize),
        };
        if is_warning {
            return message!("{}: {} {}", &self.label, &slot, problem).deprecate();
        }
        Err(refuse!(self, System, "{} {}", &slot, problem))
    }
}

fn explain(problem: Problem) -> Text {
    Text::from(match problem {
        Problem::Unknown => c"is unknown to this function; remove it or mark it PySlot_OPTIONAL",
        Problem::WrongKind => c"does not belong here; classes and modules take different slots",
        Problem::Unsupported => c"needs a later CPython; mark it PySlot_OPTIONAL to go without",
        Problem::TooDeep => c"nests more than 5 tables, or a table contains itself; flatten them",
        Problem::TooMany => c"is past the limit of 1048576 entries; does a table contain itself?",
        Problem::OptionalEnd => c"must not be PySlot_OPTIONAL; end the table with PySlot_END",
        Problem::EndInSizedArray => c"ends an array early; do not count the terminator",
        Problem::OpenFallback => c"has no fallback; close the block with SlotShim_OPTIONAL_END",
        Problem::UnknownFlags => c"has unassigned flag bits; clear them",
        Problem::NotAnArray => c"is not an array; remove SlotShim_SIZED_ARRAY",
        Problem::NotStatic => c"must be static; mark it PySlot_STATIC",
        Problem::Null => c"must not be NULL; leave the slot out",
        Problem::Repeated => c"is given more than once; keep one",
    })
}

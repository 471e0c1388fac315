//! Reads `PySlot` and legacy arrays into one checked description.

pub mod abi;
mod description;
mod report;
mod sized;
mod table;
mod walk;

use core::ffi::{CStr, c_char};

pub use description::Description;
pub use report::Subject;
pub(crate) use report::refuse;
pub use table::{Id, Kind, Place};
pub use walk::{Dialect, Entry, Table};

use crate::runtime::{Raised, Result};
use table::Verdict;
use walk::{Fault, Problem, Stop, walk};

/// A definition, read. Its values may point into the caller's data and into `copies`.
pub struct Definition {
    pub slots: Description,
    /// Its name is only borrowed; `subject` shortens the lifetime again.
    subject: Subject<'static>,
    has_name: bool,
    copies: sized::Copies,
}

/// How `Definition::read` treats a table.
pub struct Reading<'a> {
    pub dialect: Dialect,
    /// False if the interpreter reads the same table next, and gives its own warnings.
    pub warn: bool,
    /// Sees each accepted entry, for the slots whose repeats all count.
    pub observe: &'a mut dyn FnMut(&Subject<'_>, Entry) -> Result,
}

impl Definition {
    pub fn new(kind: Kind) -> Self {
        Self {
            slots: Description::new(),
            subject: Subject::new(kind, c"(unnamed)"),
            has_name: false,
            copies: sized::Copies::default(),
        }
    }

    /// Names the definition in messages. Without this, the name comes from the slots.
    ///
    /// # Safety
    /// `name` is NULL or a C string that outlives the definition.
    pub unsafe fn set_name(&mut self, name: *const c_char) {
        if !name.is_null() {
            // SAFETY: the caller's promise.
            self.subject = Subject::new(self.subject.kind, unsafe { CStr::from_ptr(name) });
            self.has_name = true;
        }
    }

    pub fn has_name(&self) -> bool {
        self.has_name
    }

    #[inline(always)]
    pub fn subject(&self) -> &Subject<'_> {
        &self.subject
    }

    /// The value of a text slot.
    pub fn text(&self, id: Id) -> Option<&CStr> {
        let text = self.slots.get::<c_char>(id);
        // SAFETY: `read` stores a terminated string for a text slot.
        (!text.is_null() && id.rule().data == table::Data::Text)
            .then(|| unsafe { CStr::from_ptr(text) })
    }

    pub fn read(&mut self, table: Table, reading: Reading<'_>) -> Result {
        let Reading { dialect, warn, observe } = reading;
        let warn = warn && !table.is_legacy();
        if !table.is_legacy() {
            self.survey(table, dialect)?;
        }
        let subject = &self.subject;
        let mut take = |entry: Entry| {
            for (verdict, fault) in self.slots.objections(entry).into_iter().flatten() {
                match verdict {
                    Verdict::Refused => return Err(subject.refuse(fault)),
                    _ if warn => subject.deprecate(fault)?,
                    _ => {}
                }
            }
            let cut_short = || subject.refuse(Fault(Problem::EndInSizedArray, entry.id.number()));
            let value = self.copies.terminate(entry)?.ok_or_else(cut_short)?;
            self.slots.set(entry.id, value);
            observe(subject, Entry { value, ..entry })
        };
        let mut visit = |found: core::result::Result<Entry, Fault>| {
            found.map_err(|fault| subject.refuse(fault)).and_then(&mut take).map_err(|Raised| Stop)
        };
        walk(table, dialect, &mut visit).map_err(|Stop| Raised)
    }

    /// Finds the name, wherever it stands, and refuses a huge table before any of its warnings.
    fn survey(&mut self, table: Table, dialect: Dialect) -> Result {
        let (mut name, mut too_many) = (None, None);
        let _ = walk(table, dialect, &mut |found| {
            match found {
                Ok(entry) if [Id::tp_name, Id::mod_name].contains(&entry.id) => {
                    name = name.or(Some(entry))
                }
                Err(fault @ Fault(Problem::TooMany, _)) => too_many = Some(fault),
                _ => {}
            }
            Ok(())
        });
        if let Some(entry) = name.filter(|_| !self.has_name()) {
            let name = self.copies.terminate(entry)?.unwrap_or(core::ptr::null_mut());
            // SAFETY: the name is in the caller's table or in `copies`, and is terminated.
            unsafe { self.set_name(name.cast()) };
        }
        too_many.map_or(Ok(()), |fault| Err(self.subject().refuse(fault)))
    }
}

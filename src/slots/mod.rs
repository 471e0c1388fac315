//! Reads `PySlot` and legacy arrays into one checked description.

pub mod abi;
mod description;
mod report;
mod sized;
mod table;
mod walk;

use core::ffi::{CStr, c_char, c_void};

pub use description::Description;
pub use report::Subject;
pub(crate) use report::refuse;
pub use table::{Id, Kind, Place};
pub use walk::{Dialect, Table};

use crate::runtime::{Raised, Result};
use table::Verdict;
use walk::{Entry, Fault, Problem, Stop, walk};

/// A definition, read. Its values may point into the caller's data and into `copies`.
pub struct Definition {
    pub slots: Description,
    /// Its name is only borrowed; `subject` shortens the lifetime again.
    subject: Subject<'static>,
    has_name: bool,
    /// If so, the interpreter must not be given the same table, or it would warn again.
    pub has_warned: bool,
    copies: sized::Copies,
}

/// Sees each accepted value from `Py_tp_token` up, which includes all module slots.
pub type Observer<'a> = dyn FnMut(&Subject<'_>, Id, *mut c_void) -> Result + 'a;

impl Definition {
    #[inline(never)]
    pub fn new(kind: Kind) -> Self {
        Self {
            slots: Description::new(),
            subject: Subject::new(kind, c"(unnamed)"),
            has_name: false,
            has_warned: false,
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

    pub fn read(&mut self, table: Table, dialect: Dialect, observe: &mut Observer<'_>) -> Result {
        let mut is_first = !self.has_name;
        let mut visit = |found: core::result::Result<Entry, Fault>| {
            if core::mem::take(&mut is_first) {
                self.find_name(found.ok(), &table, &dialect)?;
            }
            let mut entry = found.map_err(|fault| self.subject.refuse(fault))?;
            if !self.slots.is_routine(entry) || entry.length.is_some() {
                entry.value = self.examine(entry, &table, &dialect)?;
            }
            self.slots.set(entry.id, entry.value);
            if entry.id.index() >= Id::tp_token.index() {
                observe(&self.subject, entry.id, entry.value)?;
            }
            Ok(())
        };
        walk(table, dialect, &mut visit).map_err(|Stop| Raised)
    }

    /// Applies the rules of an entry that `table` leads to. Returns the value to store.
    #[cold]
    #[inline(never)]
    fn examine(&mut self, entry: Entry, table: &Table, dialect: &Dialect) -> Result<*mut c_void> {
        for objection in self.slots.objections(entry) {
            match objection {
                Some((Verdict::Refused, fault)) => return Err(self.subject.refuse(fault)),
                Some((_, fault)) if !table.is_legacy() => {
                    if !core::mem::replace(&mut self.has_warned, true) {
                        self.measure(*table, *dialect)?;
                    }
                    self.subject.deprecate(fault)?;
                }
                _ => {}
            }
        }
        let cut_short = || self.subject.refuse(Fault(Problem::EndInSizedArray, entry.id.number()));
        self.copies.terminate(entry)?.ok_or_else(cut_short)
    }

    /// Refuses a huge table at once, and not after a million warnings.
    fn measure(&self, table: Table, dialect: Dialect) -> Result {
        let visit = &mut |found| match found {
            Err(fault @ Fault(Problem::TooMany, _)) => Err(self.subject.refuse(fault).into()),
            _ => Ok(()),
        };
        walk(table, dialect, visit).map_err(|Stop| Raised)
    }

    /// Takes the name from its slot, wherever that stands, so that every message can give it.
    #[inline(never)]
    fn find_name(&mut self, first: Option<Entry>, table: &Table, dialect: &Dialect) -> Result {
        let is_name = |entry: &Entry| matches!(entry.id, Id::tp_name | Id::mod_name);
        let mut name = first.filter(is_name);
        if name.is_none() {
            let _ = walk(*table, *dialect, &mut |found| {
                name = found.ok().filter(is_name);
                name.map_or(Ok(()), |_| Err(Stop))
            });
        }
        if let Some(name) = name.map_or(Ok(None), |entry| self.copies.terminate(entry))? {
            // SAFETY: the name is in the caller's table or in `copies`, and is terminated.
            unsafe { self.set_name(name.cast()) };
        }
        Ok(())
    }
}

impl From<Raised> for Stop {
    fn from(_: Raised) -> Self {
        Self
    }
}

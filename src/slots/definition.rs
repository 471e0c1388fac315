//! A class's or module's slots, read and checked, with a warning or an error for each fault.

use core::ffi::{CStr, c_char, c_void};

use super::array::Table;
use super::description::Description;
use super::report::Subject;
use super::sized::Copies;
use super::table::{Data, Id, Kind, Verdict};
use super::walk::{Dialect, Entry, Fault, Problem, Stop, walk};
use crate::runtime::{Raised, Result};

/// A definition, read. Its values may point into the caller's data and into `copies`.
pub struct Definition {
    pub slots: Description,
    kind: Kind,
    /// This is only borrowed for as long as the definition lives. `subject` restores that limit.
    name: Option<&'static CStr>,
    /// Whether a slot has drawn a warning. If so, the interpreter must not be given the same
    /// table, or it would warn again.
    pub has_warned: bool,
    copies: Copies,
}

/// Sees each accepted slot with its value, and may refuse it.
pub type Observer<'a> = dyn FnMut(Subject<'_>, Id, *mut c_void) -> Result + 'a;

impl Definition {
    pub fn new(kind: Kind) -> Self {
        let (slots, copies) = Default::default();
        Self { slots, kind, name: None, has_warned: false, copies }
    }

    /// Names the definition in messages. Without this, the name comes from the slots.
    ///
    /// # Safety
    /// `name` is NULL or a C string that outlives the definition.
    pub unsafe fn set_name(&mut self, name: *const c_char) {
        if !name.is_null() {
            // SAFETY: the caller's promise.
            self.name = Some(unsafe { CStr::from_ptr(name) });
        }
    }

    pub fn has_name(&self) -> bool {
        self.name.is_some()
    }

    pub fn subject(&self) -> Subject<'_> {
        Subject { kind: self.kind, name: self.name.unwrap_or(c"(unnamed)") }
    }

    /// The value of a text slot.
    pub fn text(&self, id: Id) -> Option<&CStr> {
        let text = self.slots.get::<c_char>(id);
        // SAFETY: `read` stores a terminated string for a text slot.
        (!text.is_null() && id.rule().data == Data::Text).then(|| unsafe { CStr::from_ptr(text) })
    }

    pub fn read(&mut self, table: Table, dialect: Dialect, observe: &mut Observer<'_>) -> Result {
        if !self.has_name() {
            self.find_name(table, dialect)?;
        }
        let mut visit = |found: core::result::Result<Entry, Fault>| {
            let entry = found.map_err(|fault| self.subject().refuse_fault(fault))?;
            self.apply_rules(entry, table, dialect)?;
            let value = self.terminated(entry)?;
            self.slots.set(entry.id, value);
            Ok(observe(self.subject(), entry.id, value)?)
        };
        walk(table, dialect, &mut visit).map_err(|Stop| Raised)
    }

    /// Takes the name from its slot, wherever that stands, so that every message can give it.
    fn find_name(&mut self, table: Table, dialect: Dialect) -> Result {
        let mut found = None;
        let _ = walk(table, dialect, &mut |entry| {
            found = entry.ok().filter(|entry| matches!(entry.id, Id::tp_name | Id::mod_name));
            if found.is_some() { Err(Stop) } else { Ok(()) }
        });
        let Some(entry) = found else { return Ok(()) };
        if let Some(name) = self.copies.terminate(entry)? {
            // SAFETY: the name is in the caller's table or in `copies`, and is terminated.
            unsafe { self.set_name(name.cast()) };
        }
        Ok(())
    }

    /// Refuses or warns about an entry that `table` leads to. A legacy table draws no warnings.
    fn apply_rules(&mut self, entry: Entry, table: Table, dialect: Dialect) -> Result {
        for (verdict, fault) in self.slots.objections(entry) {
            if verdict == Verdict::Refused {
                return Err(self.subject().refuse_fault(fault));
            }
            if !table.is_legacy() {
                if !self.has_warned {
                    self.check_length(table, dialect)?;
                }
                self.has_warned = true;
                self.subject().deprecate(fault)?;
            }
        }
        Ok(())
    }

    /// Refuses a huge table before its first warning, and not after a million of them.
    fn check_length(&self, table: Table, dialect: Dialect) -> Result {
        let visit = &mut |found| match found {
            Err(fault @ Fault(Problem::TooMany, _)) => {
                Err(self.subject().refuse_fault(fault).into())
            }
            _ => Ok(()),
        };
        walk(table, dialect, visit).map_err(|Stop| Raised)
    }

    /// The entry's value, copied if it is an array that lacks its terminator.
    fn terminated(&mut self, entry: Entry) -> Result<*mut c_void> {
        let cut_short = Fault(Problem::EndInSizedArray, entry.id.number());
        self.copies.terminate(entry)?.ok_or_else(|| self.subject().refuse_fault(cut_short))
    }
}

impl From<Raised> for Stop {
    fn from(_: Raised) -> Self {
        Self
    }
}

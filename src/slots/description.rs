//! The value of each slot of a definition, under the table's NULL and repeat rules.

#![forbid(unsafe_code)]

use core::ffi::c_void;

use super::table::{Id, Verdict};
use super::walk::{Entry, Fault, Problem};

#[derive(Clone)]
pub struct Description([Option<*mut c_void>; Id::LIMIT]);

impl Default for Description {
    fn default() -> Self {
        Self([None; Id::LIMIT])
    }
}

impl Description {
    fn value(&self, id: Id) -> Option<*mut c_void> {
        *self.0.get(id.index())?
    }

    pub fn has(&self, id: Id) -> bool {
        self.value(id).is_some()
    }

    /// The slot's last value, or NULL.
    pub fn get<T>(&self, id: Id) -> *mut T {
        self.value(id).unwrap_or(core::ptr::null_mut()).cast()
    }

    /// The value of a size or flags slot, or 0.
    pub fn number(&self, id: Id) -> isize {
        self.get::<c_void>(id) as isize
    }

    pub fn set<T>(&mut self, id: Id, value: *const T) {
        if let Some(place) = self.0.get_mut(id.index()) {
            *place = Some(value.cast_mut().cast());
        }
    }

    /// The slots that are given, by rising index.
    pub fn ids(&self) -> impl Iterator<Item = Id> {
        Id::ALL.iter().copied().filter(|&id| self.has(id))
    }

    /// The rules that `entry` would break if it came next, each with the verdict on that.
    pub fn objections(&self, entry: Entry) -> impl Iterator<Item = (Verdict, Fault)> + use<> {
        let rule = entry.id.rule();
        let rules = [
            (rule.data.must_be_static() && !entry.is_static, Verdict::Refused, Problem::NotStatic),
            (entry.value.is_null(), rule.null, Problem::Null),
            (self.has(entry.id), rule.repeat, Problem::Repeated),
        ];
        rules
            .into_iter()
            .filter(|&(is_broken, verdict, _)| is_broken && verdict != Verdict::Allowed)
            .map(move |(_, verdict, problem)| (verdict, Fault(problem, entry.id.number())))
    }
}

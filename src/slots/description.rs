//! The value of each slot of a definition, under the table's NULL and repeat rules.

#![forbid(unsafe_code)]

use core::ffi::c_void;

use super::table::{Id, Verdict};
use super::walk::{Entry, Fault, Problem};

/// A set of slots.
#[derive(Clone, Copy, Default)]
pub struct Ids([u32; Id::LIMIT.div_ceil(32)]);

impl Ids {
    pub fn contains(&self, id: Id) -> bool {
        self.0.get(id.index() / 32).is_some_and(|bits| (bits >> (id.index() % 32)) & 1 != 0)
    }

    fn insert(&mut self, id: Id) {
        if let Some(bits) = self.0.get_mut(id.index() / 32) {
            *bits |= 1 << (id.index() % 32);
        }
    }
}

impl Iterator for Ids {
    type Item = Id;

    fn next(&mut self) -> Option<Id> {
        let (word, bits) = (0..).zip(&mut self.0).find(|(_, bits)| **bits != 0)?;
        let id = Id::at(word * 32 + bits.trailing_zeros());
        *bits &= *bits - 1;
        Some(id)
    }
}

pub struct Description {
    values: [*mut c_void; Id::LIMIT],
    given: Ids,
}

impl Description {
    pub fn new() -> Self {
        Self { values: [core::ptr::null_mut(); Id::LIMIT], given: Ids::default() }
    }

    pub fn has(&self, id: Id) -> bool {
        self.given.contains(id)
    }

    /// The slot's last value, or NULL.
    pub fn get<T>(&self, id: Id) -> *mut T {
        self.values.get(id.index()).map_or(core::ptr::null_mut(), |value| value.cast())
    }

    /// The value of a size or flags slot, or 0.
    pub fn number(&self, id: Id) -> isize {
        self.get::<c_void>(id) as isize
    }

    pub fn set<T>(&mut self, id: Id, value: *const T) {
        if let Some(place) = self.values.get_mut(id.index()) {
            *place = value.cast_mut().cast();
            self.given.insert(id);
        }
    }

    pub fn ids(&self) -> Ids {
        self.given
    }

    /// The rules that `entry` would break, if it came next.
    pub fn objections(&self, entry: Entry) -> [Option<(Verdict, Fault)>; 3] {
        let rule = entry.id.rule();
        let objection = |broken: bool, verdict, problem| {
            (broken && verdict != Verdict::Allowed)
                .then_some((verdict, Fault(problem, entry.id.number())))
        };
        [
            objection(
                rule.data.must_be_static() && !entry.is_static,
                Verdict::Refused,
                Problem::NotStatic,
            ),
            objection(entry.value.is_null(), rule.null, Problem::Null),
            objection(self.has(entry.id), rule.repeat, Problem::Repeated),
        ]
    }
}

//! The value of each slot of a definition, under the table's NULL and repeat rules.

#![forbid(unsafe_code)]

use core::ffi::c_void;

use super::table::{Id, Verdict};
use super::walk::{Entry, Fault, Problem};

#[derive(Clone)]
pub struct Description {
    values: [*mut c_void; Id::LIMIT],
    given: [bool; Id::LIMIT],
    /// The first `count` are the given slots, each once.
    order: [Id; Id::LIMIT],
    count: usize,
}

impl Description {
    #[inline(always)]
    pub const fn new() -> Self {
        // A constant is cleared in place; an expression would be built and then copied.
        const {
            Self {
                values: [core::ptr::null_mut(); Id::LIMIT],
                given: [false; Id::LIMIT],
                order: [Id::END; Id::LIMIT],
                count: 0,
            }
        }
    }

    #[inline(always)]
    pub fn has(&self, id: Id) -> bool {
        self.given.get(id.index()) == Some(&true)
    }

    /// The slot's last value, or NULL.
    #[inline(always)]
    pub fn get<T>(&self, id: Id) -> *mut T {
        self.values.get(id.index()).map_or(core::ptr::null_mut(), |value| value.cast())
    }

    /// The value of a size or flags slot, or 0.
    pub fn number(&self, id: Id) -> isize {
        self.get::<c_void>(id) as isize
    }

    #[inline(always)]
    pub fn set<T>(&mut self, id: Id, value: *const T) {
        let (Some(place), Some(given)) =
            (self.values.get_mut(id.index()), self.given.get_mut(id.index()))
        else {
            return;
        };
        *place = value.cast_mut().cast();
        if let (false, Some(next)) =
            (core::mem::replace(given, true), self.order.get_mut(self.count))
        {
            *next = id;
            self.count += 1;
        }
    }

    /// The given slots, in order of first appearance.
    #[inline(always)]
    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.order.get(..self.count).unwrap_or_default().iter().copied()
    }

    /// Whether there can be no objections to `entry`, whatever its rules.
    #[inline(always)]
    pub fn is_routine(&self, entry: Entry) -> bool {
        !entry.value.is_null()
            && !self.has(entry.id)
            && (entry.is_static || !entry.id.rule().data.must_be_static())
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

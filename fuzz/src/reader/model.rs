//! What reading a case must give: PEP 820 and the draft's extras, on safe data. It takes only the
//! names of outcomes from the library.

use std::collections::BTreeMap;

use slotshim::internals::slots::{Fault, Kind, Problem, Verdict};

use super::case::*;

#[derive(Debug, PartialEq)]
pub enum Event {
    /// The ID, the value, the length and whether it is static.
    Slot(i32, usize, Option<u32>, bool),
    Objection(Verdict, Fault),
    Fault(Fault),
}

#[derive(Default)]
pub struct Outcome {
    pub events: Vec<Event>,
    pub finished: bool,
    /// Each slot's last value.
    pub values: BTreeMap<i32, usize>,
}

pub fn read(case: &Case) -> Outcome {
    let mut model = Model { case, entries_read: 0, outcome: Outcome::default() };
    model.outcome.finished = model.table(case.root, 0).is_some();
    model.outcome
}

/// 3.15 has a second number for each of the IDs 1 to 4.
fn old_number(id: i32) -> i32 {
    match id {
        84..=87 => id - 83,
        88..=91 => id - 87,
        _ => id,
    }
}

/// The verdicts on NULL and on a repeat.
fn verdicts(kind: Kind, id: i32) -> (Verdict, Verdict) {
    use Verdict::*;
    match (kind, id) {
        (Kind::Module, 1) => (Deprecated, Refused),
        (Kind::Module, 2 | 109) => (Refused, Allowed),
        (Kind::Module, 3 | 4) | (_, 56 | 96..=99 | 102) => (Allowed, Refused),
        (_, 83) => (Allowed, Deprecated),
        (_, 72 | 95..) => (Refused, Refused),
        _ => (Deprecated, Deprecated),
    }
}

/// Each method returns `None` once the walk is over.
struct Model<'a> {
    case: &'a Case,
    entries_read: usize,
    outcome: Outcome,
}

impl Model<'_> {
    fn fault(&mut self, problem: Problem, id: i32) -> Option<()> {
        self.outcome.events.push(Event::Fault(Fault(problem, id)));
        self.case.goes_on.then_some(())
    }

    /// CPython's own functions ignore the flags that it has not assigned.
    fn has(&self, slot: &Slot, flags: u16) -> bool {
        slot.flags & flags & if self.case.extras { !0 } else { 7 } != 0
    }

    fn table(&mut self, link: Link, nesting: usize) -> Option<()> {
        let all = self.case.entries(link);
        let ends = |slot: &Slot| slot.id == 0 && !(self.case.extras && self.has(slot, OPTIONAL));
        let (slots, rest) = all.split_at(all.iter().position(ends).unwrap_or(all.len()));
        let blocks: Vec<_> = slots.split_inclusive(|slot| !self.has(slot, HAS_FALLBACK)).collect();
        for block in blocks {
            let chosen = block.iter().position(|slot| !self.is_passed_over(slot, link));
            for (index, slot) in block.iter().enumerate() {
                self.entries_read += 1;
                if self.entries_read > 1_048_576 {
                    self.fault(Problem::TooMany, slot.id);
                    return None;
                }
                if chosen == Some(index) {
                    self.slot(slot, link, nesting)?;
                }
            }
        }
        match (rest.first(), slots.last()) {
            (Some(end), _) if self.has(end, OPTIONAL) => self.fault(Problem::OptionalEnd, 0),
            (Some(_), _) if link.count.is_some() => self.fault(Problem::EndInSizedArray, 0),
            (_, Some(last)) if self.has(last, HAS_FALLBACK) => {
                self.fault(Problem::OpenFallback, last.id)
            }
            _ => Some(()),
        }
    }

    fn why_not_understood(&self, id: i32, within: Link) -> Option<Problem> {
        let kind = match id {
            1..=4 | SUBSLOTS => self.case.kind,
            84..=87 | MOD_SLOTS | 100..=106 | 109 | 110 => Kind::Module,
            5..=108 => Kind::Class,
            CUSTOM_SLOTS if self.case.extras => Kind::Class,
            _ => return Some(Problem::Unknown),
        };
        if kind != self.case.kind {
            return Some(Problem::WrongKind);
        }
        (self.case.unsupported == Some(id) && !within.legacy).then_some(Problem::Unsupported)
    }

    fn is_passed_over(&self, slot: &Slot, within: Link) -> bool {
        let is_foreign = self.why_not_understood(slot.id, within).is_some();
        (self.has(slot, SKIP_IF_NULL) && matches!(slot.value, Value::Word(0)))
            || (self.has(slot, OPTIONAL | HAS_FALLBACK) && is_foreign)
    }

    fn slot(&mut self, slot: &Slot, within: Link, nesting: usize) -> Option<()> {
        let is_array = matches!(slot.id, 56 | 64 | 72 | 73 | 92..=95 | 100 | 101 | 103 | 0xFEC8);
        let is_static = within.legacy || self.has(slot, STATIC);
        let in_module_def = self.case.root.legacy && self.case.kind == Kind::Module;
        let problem = match (self.why_not_understood(slot.id, within), slot.value) {
            (Some(problem), _) => problem,
            _ if self.has(slot, 0x1FF8) => Problem::UnknownFlags,
            _ if self.has(slot, SIZED_ARRAY) && !is_array => Problem::NotAnArray,
            (_, Value::Table(_)) if in_module_def && !is_static => Problem::NotStatic,
            (_, Value::Table(_)) if nesting == 4 => Problem::TooDeep,
            (_, Value::Table(link)) => return self.table(link, nesting + 1),
            (_, Value::Word(value)) => {
                if !(SUBSLOTS..=MOD_SLOTS).contains(&slot.id) {
                    let length = self.has(slot, SIZED_ARRAY).then_some(slot.length);
                    self.describe(old_number(slot.id), value, length, is_static);
                }
                return Some(());
            }
        };
        self.fault(problem, slot.id)
    }

    fn describe(&mut self, id: i32, value: usize, length: Option<u32>, is_static: bool) {
        let Outcome { events, values, .. } = &mut self.outcome;
        events.push(Event::Slot(id, value, length, is_static));
        let earlier = values.insert(id, value);
        let (null, repeat) = verdicts(self.case.kind, id);
        for (applies, verdict, problem) in [
            (matches!(id, 64 | 72 | 73 | 103) && !is_static, Verdict::Refused, Problem::NotStatic),
            (value == 0, null, Problem::Null),
            (earlier.is_some(), repeat, Problem::Repeated),
        ] {
            if applies && verdict != Verdict::Allowed {
                events.push(Event::Objection(verdict, Fault(problem, id)));
            }
        }
    }
}

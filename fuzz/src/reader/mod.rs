//! Runs the slot reader and its model on one case, and compares them.

pub mod case;
mod memory;
pub mod model;

pub use case::Case;
use memory::Memory;
use model::{Event, Outcome};
use slotshim::internals::slots::{Description, Dialect, Entry, Fault, Id, Stop, walk};

fn read(case: &Case) -> Outcome {
    let memory = Memory::new(case);
    let unsupported = case.unsupported.and_then(|number| Id::resolve(number, case.kind));
    let dialect = Dialect { kind: case.kind, extras: case.extras, unsupported };
    let mut description = Description::default();
    let mut events = Vec::new();
    let mut visit = |found: Result<Entry, Fault>| match found {
        Ok(entry) => {
            let Entry { id, value, length, is_static } = entry;
            events.push(Event::Slot(id.number(), value as usize, length, is_static));
            let objections = description.objections(entry);
            events.extend(objections.map(|(verdict, fault)| Event::Objection(verdict, fault)));
            description.set(id, value);
            Ok(())
        }
        Err(fault) => {
            events.push(Event::Fault(fault));
            if case.goes_on { Ok(()) } else { Err(Stop) }
        }
    };
    let finished = walk(memory.root(), dialect, &mut visit).is_ok();
    let value = |id: Id| (id.number(), description.number(id) as usize);
    Outcome { events, finished, values: description.ids().map(value).collect() }
}

/// Panics unless the two agree.
pub fn compare(case: &Case) -> Outcome {
    let (actual, expected) = (read(case), model::read(case));
    for index in 0..actual.events.len().max(expected.events.len()) {
        assert_eq!(actual.events.get(index), expected.events.get(index), "{index} of {case:x?}");
    }
    assert_eq!(actual.finished, expected.finished, "{case:x?}");
    assert_eq!(actual.values, expected.values, "{case:x?}");
    actual
}

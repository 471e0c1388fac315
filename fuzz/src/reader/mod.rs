//! Runs the slot reader and its model on one case, and compares them.

#[allow(dead_code)]
#[path = "../../../src/slots/abi.rs"]
mod abi;
pub mod case;
#[allow(dead_code)]
#[path = "../../../src/slots/description.rs"]
mod description;
mod memory;
pub mod model;
#[allow(dead_code)]
#[path = "../../../src/slots/table.rs"]
pub mod table;
#[allow(dead_code)]
#[path = "../../../src/slots/walk.rs"]
pub mod walk;

pub use case::Case;
use description::Description;
use memory::Memory;
use model::{Event, Outcome};
use table::Id;
use walk::{Dialect, Entry, Fault, Stop};

fn read(case: &Case) -> Outcome {
    let memory = Memory::new(case);
    let unsupported = case.unsupported.and_then(|number| Id::resolve(number, case.kind));
    let dialect = Dialect { kind: case.kind, extras: case.extras, unsupported };
    let mut description = Description::new();
    let mut events = Vec::new();
    let mut visit = |found: Result<Entry, Fault>| match found {
        Ok(entry) => {
            let Entry { id, value, length, is_static } = entry;
            events.push(Event::Slot(id.number(), value as usize, length, is_static));
            // The library asks for objections only when an entry is not routine.
            let objections = description.objections(entry).into_iter().flatten();
            let objections = objections.filter(|_| !description.is_routine(entry));
            events.extend(objections.map(|(verdict, fault)| Event::Objection(verdict, fault)));
            description.set(id, value);
            Ok(())
        }
        Err(fault) => {
            events.push(Event::Fault(fault));
            if case.goes_on { Ok(()) } else { Err(Stop) }
        }
    };
    let finished = walk::walk(memory.root(), dialect, &mut visit).is_ok();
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

//! The short, seeded form of `fuzz/`, and the limit that its small tables cannot reach.

#[path = "../../fuzz/src/reader/mod.rs"]
mod reader;

use std::collections::BTreeSet;

use proptest::prelude::RngCore;
use proptest::test_runner::{RngAlgorithm, TestRng};
use reader::case::{Link, SUBSLOTS, Slot, Value};
use reader::model::Event;
use reader::{Case, compare};
use slotshim::internals::slots::{Fault, Kind, Problem};

#[test]
fn the_reader_agrees_with_the_model_on_every_slot_and_problem() {
    let mut random = TestRng::from_seed(RngAlgorithm::XorShift, b"PEP 820, PEP 793");
    let (mut ids, mut problems) = (BTreeSet::new(), BTreeSet::new());
    for _ in 0..20_000 {
        let mut bytes = [0; 600];
        random.fill_bytes(&mut bytes);
        for event in compare(&Case::from_bytes(&bytes)).events {
            match event {
                Event::Slot(id, ..) => ids.insert(id),
                Event::Fault(fault) | Event::Objection(_, fault) => problems.insert(fault.0 as u8),
            };
        }
    }
    // The cases are worth something only while they reach all of these.
    assert_eq!(ids, (1..=83).chain(95..=110).chain([0xFEC8]).collect());
    let all = (0..=Problem::Repeated as u8).filter(|&problem| problem != Problem::TooMany as u8);
    assert_eq!(problems, all.collect());
}

/// A class whose first table is `links` links to the second, then `tail`.
fn wide(links: usize, tail: &[Slot], second: Vec<Slot>) -> Case {
    let root = Link { legacy: false, table: 0, count: None };
    let first = [&vec![link_to(1); links], tail].concat();
    let tables = [vec![first, second], Vec::new()];
    Case { kind: Kind::Class, extras: false, unsupported: None, goes_on: true, root, tables }
}

fn link_to(table: usize) -> Slot {
    let value = Value::Table(Link { legacy: false, table, count: None });
    Slot { id: SUBSLOTS, flags: 0, length: 0, value }
}

#[test]
fn a_definition_may_expand_to_1048576_entries_and_no_more() {
    let empty = Slot { value: Value::Word(0), ..link_to(0) };
    assert_eq!(compare(&wide(1024, &[], vec![empty; 1023])).events, []);
    let outcome = compare(&wide(1024, &[empty], vec![empty; 1023]));
    assert_eq!(outcome.events, [Event::Fault(Fault(Problem::TooMany, SUBSLOTS))]);
}

#[test]
fn a_wide_cycle_ends_even_if_the_visitor_goes_on() {
    let outcome = compare(&wide(100, &[], vec![link_to(0); 100]));
    assert!(!outcome.finished);
    assert_eq!(outcome.events.last(), Some(&Event::Fault(Fault(Problem::TooMany, SUBSLOTS))));
}

//! The rules of a SEP 200 table.

use std::vec::Vec;

use super::{PyCustomSlot, find, is_inherited, problem};

/// Each entry's data is its position.
fn slots(ids: &[usize]) -> Vec<PyCustomSlot> {
    ids.iter().enumerate().map(|(data, &id)| PyCustomSlot { id, data }).collect()
}

#[track_caller]
fn assert_problem(ids: &[usize], id: usize, words: &str) {
    let (found, text) = problem(&slots(ids)).unwrap();
    assert_eq!(found, id);
    assert!(text.contains(words), "{text:?}");
}

#[test]
fn distinct_ids_and_any_amount_of_padding_are_well_formed() {
    for ids in [&[][..], &[1, 1, 3, 1], &[2, 3, 5], &[0xFFFF_FFFF, usize::MAX - 1]] {
        assert_eq!(problem(&slots(ids)), None, "{ids:?}");
    }
}

#[test]
fn the_empty_id_is_refused_anywhere() {
    for ids in [&[0][..], &[0, 3], &[3, 1, 0]] {
        assert_problem(ids, 0, "ID 1 for padding");
    }
}

#[test]
fn a_repeated_id_is_refused_at_any_distance() {
    assert_problem(&[3, 3], 3, "more than once");
    assert_problem(&[5, 8, 1, 7, 8], 8, "more than once");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn only_a_pointer_id_may_exceed_32_bits() {
    assert_problem(&[1 << 32, (1 << 32) + 1], (1 << 32) + 1, "32 bits");
}

#[test]
fn the_earliest_problem_is_the_one_reported() {
    assert_problem(&[5, 3, 0, 3, 5], 5, "more than once");
}

#[test]
fn find_gives_the_entry_with_that_id() {
    let table = slots(&[3, 1, 8]);
    let positions = [3, 8, 5].map(|id| find(&table, id).map(|slot| slot.data));
    assert_eq!(positions, [Some(0), Some(2), None]);
}

#[test]
fn a_slot_is_inherited_unless_the_class_or_an_earlier_parent_has_its_id() {
    let (own, taken) = (slots(&[3]), slots(&[5]));
    for is_first in [true, false] {
        let inherited =
            [3, 5, 7].map(|id| is_inherited(PyCustomSlot { id, data: 9 }, &own, &taken, is_first));
        assert_eq!(inherited, [false, false, true]);
    }
}

#[test]
fn padding_comes_from_the_first_parent_and_is_never_overridden() {
    let padding = slots(&[1]);
    assert!(is_inherited(padding[0], &padding, &padding, true));
    assert!(!is_inherited(padding[0], &[], &[], false));
}

//! The layouts against PEP 697's decision tree, and against what any sound layout satisfies.

use std::prelude::rust_2024::*;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed};

use super::hidden::{AFTER_ITEMS, Placement, Pointer, Storage, place};
use super::{ALIGN, Layout, LayoutError, MAX_SIZE, Request, Size, WORD, data_size};

/// Mostly ordinary sizes, and some on either side of each limit up to `largest`.
fn sizes(least: usize, largest: usize) -> impl Strategy<Value = usize> {
    let near = |limit: usize| limit - 4 * ALIGN..=limit;
    prop_oneof![
        12 => least..200,
        1 => near(MAX_SIZE / 2 + 2 * ALIGN),
        1 => near(largest.min(MAX_SIZE + 2 * ALIGN)),
        1 => near(largest),
        1 => least..=largest,
    ]
}

fn item_sizes(largest: usize) -> impl Strategy<Value = usize> {
    prop_oneof![Just(0), sizes(1, largest)]
}

prop_compose! {
    fn bases()(
        size in sizes(2 * WORD, isize::MAX as usize),
        item_size in item_sizes(isize::MAX as usize),
        items_at_end: bool,
        words in prop_oneof![Just(0), 1..4usize],
    ) -> Layout {
        Layout { size, item_size, items_at_end, hidden: (words * WORD).min(size - 2 * WORD) }
    }
}

prop_compose! {
    fn requests()(
        size in prop_oneof![
            Just(Size::Inherit),
            sizes(1, usize::MAX).prop_map(Size::Total),
            sizes(1, usize::MAX).prop_map(Size::Extra),
        ],
        item_size in item_sizes(usize::MAX),
        items_at_end: bool,
    ) -> Request {
        Request { size, item_size, items_at_end }
    }
}

prop_compose! {
    fn pointers()(
        wanted: bool,
        (inherited, inherited_offset) in prop::sample::select(&[
            (Storage::Absent, 0),
            (Storage::Absent, 0),
            (Storage::Declared, 2 * WORD as isize),
            (Storage::Declared, AFTER_ITEMS),
            (Storage::Interpreter, 2 * WORD as isize),
            (Storage::Interpreter, AFTER_ITEMS),
            (Storage::Hidden, 2 * WORD as isize),
            (Storage::Hidden, AFTER_ITEMS),
        ][..]),
    ) -> Pointer {
        Pointer { wanted, inherited, inherited_offset }
    }
}

/// The PEP's "big picture", in its own terms and in numbers too wide to overflow.
fn pep_697(request: Request, base: Layout) -> Result<(i128, i128), LayoutError> {
    let basicsize = match request.size {
        Size::Total(size) => size as i128,
        Size::Inherit => 0,
        Size::Extra(size) => -(size as i128),
    };
    let (itemsize, base_itemsize) = (request.item_size as i128, base.item_size as i128);
    let rounded = |size: i128| (size as u128).next_multiple_of(ALIGN as u128) as i128;
    let extended = rounded(base.size as i128) + rounded(basicsize.abs());
    let flag_is_used = request.items_at_end || base.items_at_end;
    let sizes = match (basicsize.signum(), base_itemsize, itemsize) {
        (1, _, 0) => (basicsize, base_itemsize),
        (1, _, _) => (basicsize, itemsize),
        (0, 1.., 0) => (base.size as i128, base_itemsize),
        (0, _, _) => (base.size as i128, itemsize),
        (_, 0, 0) => (extended, 0),
        (_, _, 0) if flag_is_used => (extended, base_itemsize),
        (_, _, 0) => return Err(LayoutError::BaseItemsNotAtEnd),
        _ => return Err(LayoutError::ItemSizeWithExtra),
    };
    if sizes.0.max(sizes.1) > MAX_SIZE as i128 { Err(LayoutError::Overflow) } else { Ok(sizes) }
}

/// A class whose request is acceptable, before its pointers are placed.
#[derive(Clone, Copy, Debug)]
struct Case {
    size: Size,
    layout: Layout,
    base: Layout,
    dict: Pointer,
    weaklist: Pointer,
}

impl Case {
    fn place(self) -> Result<Placement, LayoutError> {
        place(self.size, self.layout, self.base, self.dict, self.weaklist)
    }

    /// Whether a pointer that the base keeps at a fixed offset gets another.
    fn moves(self, placement: Placement) -> bool {
        [(self.dict, placement.dict), (self.weaklist, placement.weaklist)]
            .iter()
            .any(|&(old, new)| old.inherited_offset > 0 && new > 0 && old.inherited_offset != new)
    }

    /// Whether the class places a pointer, and has fields where its base hides something.
    fn covers_hidden_bytes(self, placement: Placement) -> bool {
        let grows = self.layout.declared_size() > self.base.declared_size();
        let places = (placement.dict, placement.weaklist) != (0, 0);
        self.moves(placement) || (places && grows && self.base.hidden > 0)
    }

    fn has_items_in_the_way(self) -> bool {
        self.layout.item_size > 0 && !self.layout.items_at_end
    }
}

#[test]
fn padding_is_added_only_for_a_pointer_that_moves() {
    let words = |size| Layout { size: size * WORD, item_size: 0, items_at_end: false, hidden: 0 };
    let absent = Pointer { wanted: false, inherited: Storage::Absent, inherited_offset: 0 };
    let size_with = |own: usize, base: usize, dict| {
        place(Size::Total(own * WORD), words(own), words(base), dict, absent).unwrap().layout.size
            / WORD
    };
    let python =
        Pointer { inherited: Storage::Interpreter, inherited_offset: 2 * WORD as isize, ..absent };
    assert_eq!(size_with(2, 3, python), 3);
    assert_eq!(size_with(3, 3, python), 5);
    assert_eq!(size_with(3, 2, Pointer { wanted: true, ..absent }), 4);

    let second = Pointer { inherited_offset: 3 * WORD as isize, ..python };
    let both = place(Size::Total(4 * WORD), words(4), words(4), python, second).unwrap();
    assert_eq!(both.layout.size, 7 * WORD);
}

#[test]
fn a_size_may_come_within_1_mib_of_the_largest() {
    let largest = isize::MAX as usize - 1024 * 1024;
    assert_eq!(super::within_limit(largest), Ok(largest));
    assert!(super::within_limit(largest + 1).is_err());
}

fn cases() -> impl Strategy<Value = Case> {
    let parts = (requests(), bases(), pointers(), pointers());
    parts.prop_filter_map("the request is refused", |(request, base, dict, weaklist)| {
        let layout = request.on(base).ok()?;
        let case = Case { size: request.size, layout, base, dict, weaklist };
        (layout.size >= base.declared_size()).then_some(case)
    })
}

fn placed() -> impl Strategy<Value = (Case, Placement)> {
    cases().prop_filter_map("no room", |case| Some((case, case.place().ok()?)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_algorithm: RngAlgorithm::XorShift,
        rng_seed: RngSeed::Fixed(697),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sizes_follow_the_decision_tree(request in requests(), base in bases()) {
        let sizes = request.on(base).map(|layout| (layout.size as i128, layout.item_size as i128));
        prop_assert_eq!(sizes, pep_697(request, base));
    }

    #[test]
    fn items_at_end_is_given_or_inherited(request in requests(), base in bases()) {
        if let Ok(layout) = request.on(base) {
            prop_assert_eq!(layout.items_at_end, request.items_at_end || base.items_at_end);
        }
    }

    #[test]
    fn only_an_inherited_size_inherits_hidden_bytes(case in cases()) {
        let expected = if case.size == Size::Inherit { case.base.hidden } else { 0 };
        prop_assert_eq!(case.layout.hidden, expected);
    }

    #[test]
    fn type_data_is_the_request_rounded_up_whatever_is_hidden((case, placement) in placed()) {
        let size = data_size(placement.layout.declared_size(), case.base.size);
        let start = case.base.size.next_multiple_of(ALIGN);
        prop_assert_eq!(size, match case.size {
            Size::Extra(extra) => extra.next_multiple_of(ALIGN),
            Size::Inherit => 0,
            Size::Total(total) => total.max(start) - start,
        });
    }

    #[test]
    fn a_word_is_held_only_if_all_its_bytes_are_declared(case in cases(), back in 0..3 * WORD) {
        let offset = (case.layout.size - case.layout.hidden) as isize - back as isize;
        prop_assert_eq!(case.layout.holds_word_at(offset), back >= WORD);
        prop_assert!(!case.layout.holds_word_at(isize::MAX - back as isize));
    }

    #[test]
    fn placing_changes_nothing_that_the_author_declared((case, placement) in placed()) {
        let declared = |layout: Layout| {
            (layout.size - layout.hidden, layout.item_size, layout.items_at_end)
        };
        prop_assert_eq!(declared(placement.layout), declared(case.layout));
        if (placement.dict, placement.weaklist) == (0, 0) {
            prop_assert_eq!(placement.layout, case.layout);
        }
    }

    #[test]
    fn a_pointer_is_placed_when_it_is_new_or_its_old_place_is_lost((case, placement) in placed()) {
        let items_take_the_end = case.layout.item_size > 0 && case.layout.items_at_end;
        let outcomes = [(case.dict, placement.dict), (case.weaklist, placement.weaklist)];
        for (pointer, offset) in outcomes {
            let is_new = pointer.wanted && pointer.inherited == Storage::Absent;
            let is_inside = pointer.inherited == Storage::Hidden || pointer.inherited_offset > 0;
            let under_struct = is_inside && matches!(case.size, Size::Total(_));
            let under_items = pointer.inherited_offset == AFTER_ITEMS && items_take_the_end;
            let is_lost = pointer.inherited.is_managed() && (under_struct || under_items);
            prop_assert_eq!(offset != 0, is_new || is_lost);
        }
    }

    #[test]
    fn placed_pointers_are_aligned_apart_and_after_everything_else((case, placement) in placed()) {
        let Placement { layout, dict, weaklist } = placement;
        let header = if layout.item_size > 0 { 3 * WORD } else { 0 };
        for offset in [dict, weaklist].into_iter().filter(|&offset| offset > 0) {
            let offset = offset as usize;
            prop_assert_eq!(offset % WORD, 0);
            prop_assert!(offset >= case.layout.size.max(header) && offset + WORD <= layout.size);
            prop_assert!(!case.has_items_in_the_way());
            prop_assert_ne!(dict, weaklist);
        }
        prop_assert!(weaklist >= 0);
        if dict < 0 {
            prop_assert!(dict == -(WORD as isize) && case.has_items_in_the_way());
            prop_assert!(layout.size >= case.layout.size.max(header) + WORD);
        }
    }

    #[test]
    fn placing_adds_no_more_than_it_needs((case, placement) in placed()) {
        let Placement { layout, dict, weaklist } = placement;
        let bytes = WORD * (usize::from(dict != 0) + usize::from(weaklist != 0));
        if bytes > 0 {
            let has_items = layout.item_size > 0;
            let start = case.layout.size.max(3 * WORD * usize::from(has_items));
            // Items at the end move by a multiple of the alignment, so that they keep theirs.
            let step = if has_items && layout.items_at_end { ALIGN } else { WORD };
            let needed = start.next_multiple_of(WORD) + bytes.next_multiple_of(step);
            let spare = layout.size.checked_sub(needed.max(case.base.size));
            let may_pad = case.covers_hidden_bytes(placement);
            let padding = if has_items { ALIGN } else { WORD };
            prop_assert!(spare == Some(0) || (may_pad && spare == Some(padding)));
            prop_assert!(layout.size <= MAX_SIZE);
        }
    }

    /// Before 3.12, two such classes on one base may be swapped through `__class__`.
    #[test]
    fn adding_fields_never_looks_like_adding_only_pointers((case, placement) in placed()) {
        let skip = |end: usize, offset: isize| end + WORD * usize::from(offset == end as isize);
        let end = [placement.dict, placement.weaklist].into_iter().fold(case.base.size, skip);
        prop_assert!(!case.covers_hidden_bytes(placement) || end != placement.layout.size);
    }

    #[test]
    fn placing_fails_only_for_want_of_room(case in cases()) {
        match case.place() {
            Ok(_) => {}
            Err(LayoutError::NoRoomForWeaklist) => {
                prop_assert!(case.has_items_in_the_way());
                prop_assert!(case.weaklist.wanted || case.weaklist.inherited.is_managed());
            }
            Err(error) => {
                prop_assert_eq!(error, LayoutError::Overflow);
                prop_assert!(case.layout.size.max(case.base.size) > MAX_SIZE - 3 * ALIGN);
            }
        }
    }

    #[test]
    fn no_two_parts_of_a_chain_of_classes_overlap(
        root in 2 * WORD..100,
        chain in prop::collection::vec((0..70usize, any::<[bool; 2]>()), 1..8),
    ) {
        let mut base = Layout { size: root, item_size: 0, items_at_end: false, hidden: 0 };
        let mut offsets = [0; 2];
        let mut parts = vec![(0, root)];
        for (extra, wanted) in chain {
            let size = if extra < 10 { Size::Inherit } else { Size::Extra(extra - 9) };
            let [dict, weaklist] = [0, 1].map(|which| Pointer {
                wanted: wanted[which],
                inherited: if offsets[which] == 0 { Storage::Absent } else { Storage::Hidden },
                inherited_offset: offsets[which],
            });
            let layout = Request { size, item_size: 0, items_at_end: false }.on(base).unwrap();
            let placement = place(size, layout, base, dict, weaklist).unwrap();
            let data = data_size(placement.layout.declared_size(), base.size);
            parts.push((base.size.next_multiple_of(ALIGN), data));
            for (offset, placed) in offsets.iter_mut().zip([placement.dict, placement.weaklist]) {
                if placed != 0 {
                    *offset = placed;
                    parts.push((placed as usize, WORD));
                }
            }
            base = placement.layout;
        }
        parts.retain(|&(_, length)| length > 0);
        parts.push((base.size, 0));
        prop_assert!(parts.windows(2).all(|pair| pair[0].0 + pair[0].1 <= pair[1].0), "{parts:?}");
    }
}

//! The table through which the headers read objects under the limited API.
//!
//! It has what differs between the builds of 3.8 to 3.15. What they all share is in the structs of
//! `include/slotshim/fields/structs.h`, so a version that moves one of those fields gets no table.

use core::mem::offset_of;

use crate::layout::WORD;
use crate::runtime::fields::text::{self, BitFields};
use crate::runtime::fields::{STABLE_HEADER, count_limits};
use crate::runtime::{Class, Once, Runtime, Version};
use crate::slots::{Id, Kind};
use crate::types::inspect::record::Record;
use crate::types::inspect::slot;

/// `fields/table.h` has the same struct, and explains each field. A later release may only append
/// to it.
#[derive(Clone, Copy)]
#[repr(C)]
#[allow(non_camel_case_types)]
pub struct SlotShim_FieldTable {
    pub header: usize,
    pub tuple_items: usize,
    pub token: usize,
    pub record_token: usize,
    pub text_state: usize,
    pub ascii_data: usize,
    pub compact_data: usize,
    pub count_mask: usize,
    pub incref_below: u32,
    pub decref_below: u32,
    pub has_immortal_counts: u32,
    pub has_biased_counts: u32,
    pub has_signed_ints: u32,
    pub has_tagged_ints: u32,
    pub kind_bits: u32,
    pub kind_shift: u32,
    pub compact_bit: u32,
    pub ascii_bit: u32,
    pub slot_paths: [[u8; 2]; SLOT_COUNT],
}

/// The IDs of the slots that a class stores are all below this.
const SLOT_COUNT: usize = 96;

static TABLE: Once<SlotShim_FieldTable> = Once::new();

/// Returns `None` if the headers must make calls. This reads only the interpreter's static data.
pub fn find() -> Option<&'static SlotShim_FieldTable> {
    let runtime =
        Runtime::load().filter(|it| it.version.has_final_structs() && !is_turned_off())?;
    // Before 3.13, Py_TRACE_REFS puts two more words at the start of each object.
    let is_usual = runtime.offsets.object_size == STABLE_HEADER * WORD;
    let make = || TABLE.get().unwrap_or_else(|| TABLE.publish(describe(runtime)));
    (is_usual || runtime.version.free_threaded).then(make)
}

/// The table, if a binary has asked for it. This is faster than `find`.
#[cfg(feature = "c-symbols")]
#[inline(always)]
pub fn published() -> Option<&'static SlotShim_FieldTable> {
    TABLE.get()
}

/// Lets a project test, on today's interpreters, the calls that its binary makes on later ones.
fn is_turned_off() -> bool {
    // SAFETY: the result is NULL or a C string.
    let first = unsafe { libc::getenv(c"SLOTSHIM_FALLBACK".as_ptr()).cast::<u8>().as_ref() };
    !matches!(first, None | Some(0 | b'0'))
}

fn describe(runtime: &Runtime) -> SlotShim_FieldTable {
    let Runtime { version, offsets, heap, .. } = runtime;
    let (ascii_data, compact_data) =
        text::compact_sizes(*version, WORD, Class::str(runtime).size());
    let state = text::State::of(*version, WORD, BitFields::NATIVE);
    let has_wide_digits = Class::int(runtime).item_size() == 4;
    let counts_inline = runtime.only_counts_references();
    let counts_with_gil = counts_inline && !version.free_threaded;
    let (incref_below, decref_below) =
        if counts_with_gil { count_limits(*version, WORD) } else { (0, 0) };
    SlotShim_FieldTable {
        header: offsets.object_size,
        tuple_items: offsets.tuple_items,
        token: heap.token.map_or(0, |field| offsets.type_field(field)),
        record_token: heap.token.map_or(offsets.bytes_data + offset_of!(Record, token), |_| 0),
        text_state: offsets.object_size + state.offset,
        ascii_data,
        compact_data,
        count_mask: match (version.free_threaded, version.has_short_counts()) {
            (true, _) => 0,
            (false, true) => u32::MAX as usize,
            (false, false) => usize::MAX,
        },
        incref_below,
        decref_below,
        has_immortal_counts: (counts_with_gil && version.has_immortal_objects()).into(),
        has_biased_counts: (counts_inline && version.free_threaded).into(),
        has_signed_ints: (has_wide_digits && !version.tags_ints()).into(),
        has_tagged_ints: (has_wide_digits && version.tags_ints()).into(),
        kind_bits: 7 << state.kind_shift,
        kind_shift: state.kind_shift.into(),
        compact_bit: state.compact.into(),
        ascii_bit: state.ascii.into(),
        slot_paths: core::array::from_fn(|number| slot_path(*version, number).unwrap_or_default()),
    }
}

/// Both numbers are one more than `slot::path` gives, so that 0 can mean none.
fn slot_path(version: Version, number: usize) -> Option<[u8; 2]> {
    let (field, index) = slot::path(version, Id::resolve(number as i32, Kind::Class)?)?;
    Some([field + 1, index.map_or(0, |index| index + 1)])
}

//! Fuzzes the slot reader against a model. `tests/slot_reader` is the short, seeded form.
//!
//! `RUSTC_BOOTSTRAP=1 cargo fuzz run slot_reader -- -max_total_time=180`

#![no_main]

mod reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reader::compare(&reader::Case::from_bytes(bytes));
});

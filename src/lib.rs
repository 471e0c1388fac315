//! CPython 3.15's class and module creation API for CPython 3.8 and later, behind a C ABI.
//!
//! A call goes one way: C arguments (`exports`), a checked description (`slots`), a layout
//! (`layout`), then an object (`types`, `modules`). `runtime` knows the running interpreter.

#![no_std]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

// Only `std` can unwind, and only development builds ask for that.
#[cfg(panic = "unwind")]
extern crate std;

mod custom_slots;
mod exports;
#[cfg(panic = "abort")]
mod freestanding;
mod layout;
mod modules;
mod runtime;
mod slots;
mod types;

//! CPython 3.15's API for creating classes and modules, on every CPython that PyO3 supports:
//! opaque bases (PEP 697), metaclasses with data, slot arrays (PEP 820, PEP 793) and tokens. It
//! emulates what the running version lacks and forwards the rest, so one abi3 wheel serves all.
//!
//! [`ffi`] is the C API under CPython's names. The feature `pyo3` adds a safe API for classes
//! whose data is a Rust value; start at `ClassBuilder`.

// A call goes one way: C arguments (`exports`), a checked description (`slots`), a layout
// (`layout`), then an object (`types`, `modules`). `runtime` knows the running interpreter.

#![no_std]
#![cfg_attr(
    not(test),
    deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

#[cfg(any(test, feature = "pyo3"))]
#[macro_use]
extern crate std;

#[deny(missing_docs)]
mod abi;
#[cfg(feature = "pyo3")]
#[deny(missing_docs)]
mod class;
#[cfg(feature = "c-symbols")]
mod compat;
mod custom_slots;
#[deny(missing_docs)]
#[cfg_attr(not(feature = "c-symbols"), allow(dead_code, reason = "some serve only the C headers"))]
mod exports;
#[deny(missing_docs)]
pub mod ffi;
mod field_table;
#[cfg(feature = "c-symbols")]
mod full;
#[doc(hidden)]
pub mod internals;
mod layout;
mod modules;
mod runtime;
mod slots;
mod types;

#[cfg(feature = "pyo3")]
pub use class::{ClassBuilder, ClassData, DataMethods, DataMut, DataRef, Traverse, Visit};

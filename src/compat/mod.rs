//! The functions of `slotshim_compat.h` that cannot be inline, one file a topic. Each forwards to
//! the interpreter's own function where there is one.
//!
//! Their doc comments go into `include/slotshim/compat/library.h`, whose conventions are every
//! function's safety contract. Only the C libraries have them, because PyO3 has its own.

#![allow(non_snake_case, clippy::missing_safety_doc)]

mod attributes;
mod audit;
mod buffers;
mod calls;
pub mod classes;
mod collector;
mod containers;
mod critical_sections;
mod errors;
pub mod fallback;
mod formats;
mod forward;
mod generators;
mod instances;
mod int_bytes;
mod int_digits;
mod interpreter;
mod memory;
mod methods;
mod recursion;
mod references;
mod set_default;
mod signals;
mod strings;

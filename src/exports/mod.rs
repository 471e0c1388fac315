//! The C surface: thin functions that check pointers and turn a `Result` into NULL or -1.
//!
//! Their doc comments go into `include/slotshim/library.h`. The conventions at the top of that
//! header are every function's safety contract.

#![allow(non_snake_case, clippy::missing_safety_doc)]

mod arguments;
mod checked;
mod classes;
mod custom_slots;
mod data;
mod frames;
mod lookup;
mod modules;
#[cfg(feature = "plain-names")]
mod plain;
mod tokens;

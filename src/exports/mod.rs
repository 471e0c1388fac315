//! The C surface: thin functions that check pointers and turn a `Result` into NULL or -1.
//!
//! Their doc comments go into `include/slotshim/library.h`. The conventions at the top of that
//! header are every function's safety contract. The names become symbols only in the C libraries;
//! Rust callers reach the functions through `ffi`.

#![allow(non_snake_case, clippy::missing_safety_doc)]

pub mod arguments;
pub mod checked;
pub mod classes;
pub mod custom_slots;
pub mod data;
pub mod frames;
pub mod keys;
pub mod lookup;
pub mod members;
pub mod modules;
pub mod objects;
pub mod reserved;
pub mod tokens;

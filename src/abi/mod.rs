//! The structs and constants of 3.15 and of SEP 200 that pyo3-ffi lacks at some floor.
//!
//! Where pyo3-ffi has a struct, it is used. Otherwise the one here has the same field names.

#![allow(non_camel_case_types, non_snake_case, non_upper_case_globals)]

pub mod constants;
pub mod custom_slot;
pub mod info;
pub mod key;
pub mod slot;

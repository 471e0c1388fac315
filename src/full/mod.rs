//! The functions of `slotshim_full.h` that cannot be inline, one file a topic.
//!
//! The stable ABI has none of CPython's own, so those are called only on 3.8 to 3.15. Each function
//! here can also do without, and on a later version it does.
//!
//! Their doc comments go into `include/slotshim/full/library.h`, whose conventions are every
//! function's safety contract.

#![allow(non_snake_case, clippy::missing_safety_doc)]

mod bound_methods;
mod bytes;
mod bytes_writer;
mod characters;
mod classes;
mod datetime;
mod dicts;
mod floats;
mod forward;
mod integers;
mod items;
mod mutex;
mod named_classes;
mod objects;
mod static_classes;
mod storage;
mod strings;
mod text_writer;
mod threads;
mod trashcan;

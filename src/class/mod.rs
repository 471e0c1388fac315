//! The safe API for PyO3: a class whose data is a Rust value.
//!
//! The type data of such a class is one reference, to a small object that holds the value. To the
//! interpreter the class is then a Python subclass with one entry in `__slots__`, and it has the
//! interpreter's own `tp_dealloc`, `tp_traverse` and `tp_clear`. Those deal with every base, with
//! weak references, `__del__` and deep chains. Functions of our own could not: they cannot chain to
//! a Python base, and the limited API has neither the trashcan nor a way to call a finalizer.
//!
//! This folder uses only PyO3's public API and [`crate::ffi`].

mod access;
mod builder;
mod data;
mod holder;
mod interpreter;
mod method;
mod nesting;
mod slots;
mod tokens;
mod traverse;
mod unraisable;

pub use access::{DataMethods, DataMut, DataRef};
pub use builder::ClassBuilder;
pub use data::ClassData;
pub use traverse::{Traverse, Visit};

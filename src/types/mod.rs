//! Turns a description into a class, and answers questions about a class.
//!
//! There are three rooms, and each uses only those before it: `inspect` reads an existing class,
//! `plan` checks a new one, and `build` makes it.

pub mod build;
pub mod inspect;
pub mod plan;

//! Reads `PySlot` and legacy arrays into one checked description.

mod array;
mod definition;
mod description;
mod legacy;
mod report;
mod sized;
pub mod table;
pub mod walk;

pub use array::Table;
pub use definition::{Definition, Observer};
pub use description::Description;
pub use legacy::LegacySlot;
pub use report::Subject;
pub(crate) use report::refuse;
pub use table::{Id, Kind, Place};
pub use walk::Dialect;

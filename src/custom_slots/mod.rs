//! SEP 200: the metaclass `extensibletype`, and the custom slot tables of its classes.

mod attribute;
pub mod cache;
pub mod extension;
mod inherit;
mod metaclass;
pub mod offsets;
pub mod provide;
pub mod registry;
mod table;

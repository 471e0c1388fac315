//! Reads an existing class: its record, slots, layout, module, token and managed pointers.

pub mod checked;
pub mod data;
pub mod key;
pub mod lookup;
pub mod managed;
pub mod members;
pub mod name;
pub mod pointers;
pub mod record;
pub mod slot;
pub mod subtype;

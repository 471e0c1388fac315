//! The running interpreter: its capabilities, functions and field offsets, and handles to its
//! objects. This is the only module that compares version numbers.

mod arrays;
mod buffer;
mod class;
mod error;
pub mod fields;
pub mod flags;
pub mod header;
mod intern;
pub mod interpreter;
mod lazy;
mod locks;
mod mro;
mod natives;
mod object;
mod offsets;
mod once;
mod references;
mod state;
mod symbols;
mod text;
mod tuple;
pub mod type_slots;
mod version;

pub use arrays::{before_terminator, members};
pub use buffer::Buffer;
pub use class::Class;
pub(crate) use error::raise;
pub use error::{Exception, Raised, Result, check, deprecate, errors_aside, no_memory, print};
pub use intern::{address_key, find as interned, intern};
pub(crate) use lazy::{Lazy, array_of, native};
pub use mro::When;
pub use natives::{Native, Obj};
#[cfg(feature = "c-symbols")]
pub use natives::{Type, missing};
pub use object::{Object, Owned};
pub use once::Once;
pub use state::Runtime;
pub use symbols::is_in_a_binary;
pub use text::Name;
pub use version::Version;

//! What an extension needs of a later CPython beyond the stable ABI. Each import checks it.

use core::sync::atomic::{AtomicBool, Ordering};

use super::def_layout;
use crate::runtime::{Raised, Result, Runtime, raise};

/// Set when a binary is loaded that uses the storage of strings, if the interpreter hides that.
pub static LACKS_STRING_STORAGE: AtomicBool = AtomicBool::new(false);

/// Raises an `ImportError` that names what the interpreter has changed.
pub fn verify(runtime: &Runtime) -> Result {
    verify_string_storage()?;
    def_layout::verify(runtime)
}

pub fn verify_string_storage() -> Result {
    if LACKS_STRING_STORAGE.load(Ordering::Relaxed) { Err(no_string_storage()) } else { Ok(()) }
}

#[cold]
fn no_string_storage() -> Raised {
    raise!(
        Import,
        "this extension accesses str storage directly, but this CPython does not export all of \
         PyUnicode_DATA, PyUnicode_KIND and PyUnicode_New; rebuild the extension for this version"
    )
}

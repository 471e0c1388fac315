//! What the library learns about the interpreter in its first call.

use core::ffi::CStr;

use super::error::{Raised, Result, raise};
use super::fields::Heap;
use super::natives::Natives;
use super::offsets::Offsets;
use super::once::Once;
use super::text::Name;
use super::type_slots;
use super::version::Version;

/// What never changes in a process, whatever happens to its interpreters.
#[derive(Clone, Copy)]
pub struct Runtime {
    pub version: Version,
    pub native: Natives,
    pub offsets: Offsets,
    /// Valid on known versions.
    pub heap: Heap,
}

static RUNTIME: Once<Runtime> = Once::new();

impl Runtime {
    /// The runtime, unless the interpreter is unsupported. Allocates nothing, runs no Python code
    /// and needs no GIL.
    pub fn load() -> Option<&'static Self> {
        Self::loaded().or_else(Self::examine)
    }

    /// The runtime, if an earlier call has loaded it.
    pub fn loaded() -> Option<&'static Self> {
        RUNTIME.get()
    }

    /// As `load`, with an exception for an unsupported interpreter.
    pub fn require() -> Result<&'static Self> {
        Self::load().ok_or_else(unsupported)
    }

    /// # Safety
    /// `load` has succeeded.
    pub(super) unsafe fn assume_loaded() -> &'static Self {
        // SAFETY: the caller's promise.
        unsafe { RUNTIME.get_unchecked() }
    }

    #[cold]
    fn examine() -> Option<&'static Self> {
        // Older versions format the text anew on each call, which empties it for a moment under a
        // thread that reads without the GIL. So a text that cannot be parsed is read again.
        let version = (0..1000).find_map(|_| Version::parse(version_text().to_bytes()))?;
        // The address of `type` itself would not show which binary is the interpreter's, because
        // the loader may copy that struct into a program that embeds Python.
        let native = Natives::find(version, type_slots::dealloc(version) as *const _);
        let offsets = Offsets::find(version, &native)?;
        Some(RUNTIME.publish(Self { version, native, offsets, heap: Heap::of(version) }))
    }
}

#[cold]
fn unsupported() -> Raised {
    if Version::parse(version_text().to_bytes()).is_some() {
        return raise!(
            Import,
            "slotshim cannot find the size of an object's header, because in this CPython `type` \
             has no member __basicsize__; rebuild the extension for this version"
        );
    }
    raise!(System, "slotshim needs CPython 3.8 or later; this is {}", Name(version_text()))
}

fn version_text() -> &'static CStr {
    // SAFETY: `Py_GetVersion` may be called at any time, and returns a static C string.
    unsafe { CStr::from_ptr(pyo3_ffi::Py_GetVersion()) }
}

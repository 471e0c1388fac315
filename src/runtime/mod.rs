//! The running interpreter: its capabilities, functions and field offsets, and handles to its
//! objects. This is the only module that compares version numbers.

mod buffer;
mod class;
mod error;
pub mod fields;
pub mod flags;
mod intern;
pub mod interpreter;
mod message;
mod mro;
mod natives;
mod object;
mod offsets;
mod symbols;
mod version;

use core::cell::UnsafeCell;
use core::ffi::CStr;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicI32, Ordering};

pub use buffer::Buffer;
pub use class::Class;
pub(crate) use error::raise;
pub use error::{Exception, Raised, Result, check, no_memory};
pub use intern::intern;
pub(crate) use message::message;
pub use message::{Message, Text};
pub use natives::{Native, Natives};
pub use object::{Object, Owned};
pub use offsets::members;
pub use version::Version;

/// What never changes in a process, whatever happens to its interpreters.
#[derive(Clone, Copy)]
pub struct Runtime {
    pub version: Version,
    pub native: Natives,
    pub offsets: offsets::Offsets,
    /// Valid on known versions.
    pub heap: fields::Heap,
}

struct Once(UnsafeCell<MaybeUninit<Runtime>>);

// SAFETY: one thread writes the value, before `STATE` lets any thread read it.
unsafe impl Sync for Once {}

static RUNTIME: Once = Once(UnsafeCell::new(MaybeUninit::uninit()));
/// `PUBLISHED`, 0, or the ID of the process in which a thread is writing `RUNTIME`.
static STATE: AtomicI32 = AtomicI32::new(0);
const PUBLISHED: i32 = -1;

impl Runtime {
    /// The runtime, if an earlier call has examined the interpreter.
    #[inline(always)]
    pub fn loaded() -> Option<&'static Self> {
        // SAFETY: `PUBLISHED` is stored after the write.
        (STATE.load(Ordering::Acquire) == PUBLISHED).then(|| unsafe { Self::assume_loaded() })
    }

    /// The runtime, unless the interpreter is unsupported. Allocates nothing, runs no Python code
    /// and needs no GIL.
    #[inline]
    pub fn load() -> Option<&'static Self> {
        Self::loaded().or_else(Self::examine)
    }

    /// As `load`, with an exception for an unsupported interpreter.
    #[inline]
    pub fn require() -> Result<&'static Self> {
        Self::load().ok_or_else(|| {
            raise!(System, "slotshim needs CPython 3.8 or later; this is {}", version_text())
        })
    }

    /// # Safety
    /// `load` has succeeded.
    #[inline(always)]
    unsafe fn assume_loaded() -> &'static Self {
        // SAFETY: the value is written and never changes again.
        unsafe { (*RUNTIME.0.get()).assume_init_ref() }
    }

    #[cold]
    #[inline(never)]
    fn examine() -> Option<&'static Self> {
        // Older versions format the text anew on each call, which empties it for a moment under a
        // thread that reads without the GIL.
        let version = (0..1000).find_map(|_| Version::parse(version_text().to_bytes()))?;
        let native = Natives::find(version, offsets::anchor(version));
        let offsets = offsets::Offsets::find(version, &native)?;
        Some(Self { version, native, offsets, heap: fields::Heap::of(version) }.publish())
    }

    #[inline(never)]
    fn publish(&self) -> &'static Self {
        // SAFETY: `getpid` has no preconditions.
        let process = unsafe { libc::getpid() };
        loop {
            if let Some(runtime) = Self::loaded() {
                return runtime;
            }
            // Another process's claim was inherited through `fork`, and its thread is gone.
            let claim = |state| (state != PUBLISHED && state != process).then_some(process);
            if STATE.fetch_update(Ordering::Acquire, Ordering::Acquire, claim).is_ok() {
                // SAFETY: this thread holds the claim, and nobody reads before `PUBLISHED`.
                let runtime = unsafe { (*RUNTIME.0.get()).write(*self) };
                STATE.store(PUBLISHED, Ordering::Release);
                return runtime;
            }
            core::hint::spin_loop();
        }
    }
}

fn version_text() -> &'static CStr {
    // SAFETY: `Py_GetVersion` may be called at any time, and returns a static C string.
    unsafe { CStr::from_ptr(pyo3_ffi::Py_GetVersion()) }
}

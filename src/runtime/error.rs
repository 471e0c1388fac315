//! Python exceptions and warnings.

use core::ffi::c_int;
use core::fmt::Arguments;
use core::ptr::null_mut;

use pyo3_ffi as ffi;

use super::text::Text;

/// Proof that a Python exception is set.
pub struct Raised;

pub type Result<T = ()> = core::result::Result<T, Raised>;

#[derive(Clone, Copy)]
pub enum Exception {
    System,
    Type,
    Value,
    Import,
    Runtime,
}

impl Exception {
    #[cold]
    pub fn raise(self, message: Arguments<'_>) -> Raised {
        // SAFETY: the exception classes are set before any extension runs.
        let class = unsafe {
            match self {
                Self::System => ffi::PyExc_SystemError,
                Self::Type => ffi::PyExc_TypeError,
                Self::Value => ffi::PyExc_ValueError,
                Self::Import => ffi::PyExc_ImportError,
                Self::Runtime => ffi::PyExc_RuntimeError,
            }
        };
        // SAFETY: `%s` takes a C string, and tolerates one that was cut inside a character.
        unsafe { ffi::PyErr_Format(class, c"%s".as_ptr(), Text::of(message).as_c_str().as_ptr()) };
        Raised
    }
}

/// `raise!(Type, "{name} is too small")` sets a `TypeError` and gives `Raised`.
macro_rules! raise {
    ($kind:ident, $($message:tt)*) => {
        $crate::runtime::Exception::$kind.raise(format_args!($($message)*))
    };
}

pub(crate) use raise;

/// Issues a `DeprecationWarning`, which the warnings filter may turn into an exception.
pub fn deprecate(message: Arguments<'_>) -> Result {
    let text = Text::of(message);
    let text = text.as_c_str().as_ptr();
    // SAFETY: as in `Exception::raise`.
    check(unsafe { ffi::PyErr_WarnFormat(ffi::PyExc_DeprecationWarning, 1, c"%s".as_ptr(), text) })
}

/// Puts any pending exception aside while `body` runs. One that `body` leaves is dropped.
#[allow(deprecated, reason = "the successors of these functions need 3.12")]
pub fn errors_aside<T>(body: impl FnOnce() -> T) -> T {
    let (mut class, mut value, mut traceback) = (null_mut(), null_mut(), null_mut());
    // SAFETY: callers hold the GIL, and the call fills the three places.
    unsafe { ffi::PyErr_Fetch(&mut class, &mut value, &mut traceback) };
    let result = body();
    // SAFETY: the call takes back the three references from above.
    unsafe { ffi::PyErr_Restore(class, value, traceback) };
    result
}

/// Writes to standard error, without the interpreter's help.
pub fn print(message: Arguments<'_>) {
    let text = Text::of(message);
    let bytes = text.as_c_str().to_bytes();
    // SAFETY: the call reads that many bytes.
    unsafe { libc::write(2, bytes.as_ptr().cast(), bytes.len() as _) };
}

/// The result of a C API call that returns a negative number on failure.
pub fn check(status: c_int) -> Result {
    if status < 0 { Err(Raised) } else { Ok(()) }
}

pub fn no_memory() -> Raised {
    // SAFETY: callers hold the GIL.
    unsafe { ffi::PyErr_NoMemory() };
    Raised
}

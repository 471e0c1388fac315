//! Python exceptions and warnings.

use core::ffi::c_int;

use pyo3_ffi as ffi;

use super::message::{Message, Word};

/// Proof that a Python exception is set.
pub struct Raised;

pub type Result<T = ()> = core::result::Result<T, Raised>;

#[derive(Clone, Copy)]
pub enum Exception {
    System,
    Type,
    Value,
    Import,
}

/// `raise!(Type, "{} is too small", name)` sets a `TypeError` and gives `Raised`.
macro_rules! raise {
    ($kind:ident, $($message:tt)*) => {
        $crate::runtime::message!($($message)*).raise($crate::runtime::Exception::$kind)
    };
}

pub(crate) use raise;

impl Message<'_> {
    /// Passes the message in registers, which keeps each of the many call sites short.
    #[inline(always)]
    pub fn raise(self, kind: Exception) -> Raised {
        let (template, kinds, [a, b, c, d]) = self.into_parts();
        // SAFETY: these are the parts of a message that is still alive.
        unsafe { raise_parts(u32::from(kinds) | ((kind as u32) << 16), template, a, b, c, d) }
    }

    /// Issues a `DeprecationWarning`, which the warnings filter may turn into an exception.
    pub fn deprecate(&self) -> Result {
        let text = self.render();
        // SAFETY: the text ends in NUL, and `%s` replaces bytes that are not UTF-8.
        check(unsafe {
            ffi::PyErr_WarnFormat(ffi::PyExc_DeprecationWarning, 1, c"%s".as_ptr(), text.as_ptr())
        })
    }

    /// Writes to standard error, without the interpreter's help.
    pub fn print(&self) {
        let text = self.render();
        // SAFETY: the text ends in NUL.
        unsafe { libc::write(2, text.as_ptr().cast(), libc::strlen(text.as_ptr().cast()) as _) };
    }
}

/// # Safety
/// The low half of `code` and the other arguments are the parts of a live message.
#[cold]
#[inline(never)]
unsafe fn raise_parts(
    code: u32,
    template: *const u8,
    a: Word,
    b: Word,
    c: Word,
    d: Word,
) -> Raised {
    const TYPE: u32 = Exception::Type as u32;
    const VALUE: u32 = Exception::Value as u32;
    const IMPORT: u32 = Exception::Import as u32;
    // SAFETY: the caller's promise. The exception classes are set before any extension runs, the
    // text ends in NUL, and `%s` replaces bytes that are not UTF-8.
    unsafe {
        let text = Message::from_parts(template, code as u16, [a, b, c, d]).render();
        let class = match code >> 16 {
            TYPE => ffi::PyExc_TypeError,
            VALUE => ffi::PyExc_ValueError,
            IMPORT => ffi::PyExc_ImportError,
            _ => ffi::PyExc_SystemError,
        };
        ffi::PyErr_Format(class, c"%s".as_ptr(), text.as_ptr());
    }
    Raised
}

/// The result of a C API call that returns a negative number on failure.
#[inline(always)]
pub fn check(status: c_int) -> Result {
    if status < 0 { Err(Raised) } else { Ok(()) }
}

#[cold]
pub fn no_memory() -> Raised {
    // SAFETY: callers hold the GIL.
    unsafe { ffi::PyErr_NoMemory() };
    Raised
}

//! Parsing an `int`, and counting its bits.

use core::ffi::c_int;

use libc::size_t;
use pyo3_ffi::{self as ffi, PyObject};

use super::forward::{forward, known};
use crate::compat::fallback::argument;
use crate::exports::arguments::new_reference;
use crate::runtime::{Class, Obj, Owned, Result, errors_aside};

/// Returns `int(text, base)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLong_FromUnicodeObject(
    text: *mut PyObject,
    base: c_int,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { forward!(PyLong_FromUnicodeObject(text: Obj, base: c_int) -> Obj) };
    new_reference(|| {
        // SAFETY: the caller passes an object.
        let text = unsafe { argument(text) }?;
        let base = Owned::int(text.runtime(), base.into())?;
        Class::int(text.runtime()).call(&[text, base.object()])
    })
}

/// Returns the `bit_length` of an `int`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim__PyLong_NumBits(number: *mut PyObject) -> i64 {
    // The result became 64 bits wide in 3.14, so on 32 bits its type depends on the version.
    if let Some(native) = known!(_PyLong_NumBits: fn(Obj) -> size_t).filter(|_| size_t::BITS == 64)
    {
        // SAFETY: the caller passes an `int`.
        return unsafe { native(number) } as i64;
    }
    let count = || -> Result<i64> {
        // SAFETY: as above.
        let number = unsafe { argument(number) }?;
        let count = Class::int(number.runtime()).attribute(c"bit_length")?.call(&[number])?;
        // SAFETY: the count is an `int`.
        Ok(unsafe { ffi::PyLong_AsLongLongAndOverflow(count.as_ptr(), &mut 0) })
    };
    errors_aside(count).unwrap_or(-1)
}

//! The properties of a character, from the running interpreter's Unicode database. None of these
//! functions raises. On a later version they ask `str`'s methods, and so need the GIL.

use core::ffi::{CStr, c_int};

use pyo3_ffi::{self as ffi, Py_UCS4};

use super::forward::forward;
use super::strings;
use crate::runtime::{Class, Object, Owned, Result, Runtime, errors_aside};

/// Returns `None` if the character is beyond Unicode, or if `question` fails.
fn ask<T>(character: Py_UCS4, question: impl FnOnce(Object) -> Result<T>) -> Option<T> {
    errors_aside(|| {
        Runtime::load()?;
        // SAFETY: the runtime is loaded, and the call checks the number and returns a new
        // reference.
        let text = unsafe { Owned::new(ffi::PyUnicode_FromOrdinal(character as c_int)) }.ok()?;
        question(text.object()).ok()
    })
}

fn has(character: Py_UCS4, method: &CStr) -> bool {
    ask(character, |text| strings::test(text, method)).unwrap_or(false)
}

/// Where a method gives several characters, CPython's macro gives the first.
fn convert(character: Py_UCS4, method: &CStr) -> Py_UCS4 {
    let first = |text: Object| {
        let converted = text.attribute(method)?.call(&[])?;
        // SAFETY: the result is a `str`, and is not empty.
        Ok(unsafe { ffi::PyUnicode_ReadChar(converted.as_ptr(), 0) })
    };
    ask(character, first).unwrap_or(character)
}

/// `Py_UNICODE_ISALPHA`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISALPHA(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsAlpha(character: Py_UCS4) -> c_int) };
    has(character, c"isalpha").into()
}

/// `Py_UNICODE_ISDECIMAL`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISDECIMAL(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsDecimalDigit(character: Py_UCS4) -> c_int) };
    has(character, c"isdecimal").into()
}

/// `Py_UNICODE_ISDIGIT`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISDIGIT(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsDigit(character: Py_UCS4) -> c_int) };
    has(character, c"isdigit").into()
}

/// `Py_UNICODE_ISNUMERIC`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISNUMERIC(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsNumeric(character: Py_UCS4) -> c_int) };
    has(character, c"isnumeric").into()
}

/// `Py_UNICODE_ISLOWER`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISLOWER(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsLowercase(character: Py_UCS4) -> c_int) };
    has(character, c"islower").into()
}

/// `Py_UNICODE_ISUPPER`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISUPPER(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsUppercase(character: Py_UCS4) -> c_int) };
    has(character, c"isupper").into()
}

/// `Py_UNICODE_ISPRINTABLE`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_ISPRINTABLE(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_IsPrintable(character: Py_UCS4) -> c_int) };
    has(character, c"isprintable").into()
}

/// `Py_UNICODE_TOLOWER`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_TOLOWER(character: Py_UCS4) -> Py_UCS4 {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_ToLowercase(character: Py_UCS4) -> Py_UCS4) };
    convert(character, c"lower")
}

/// `Py_UNICODE_TOUPPER`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_TOUPPER(character: Py_UCS4) -> Py_UCS4 {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_ToUppercase(character: Py_UCS4) -> Py_UCS4) };
    convert(character, c"upper")
}

/// `Py_UNICODE_TODECIMAL`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_Py_UNICODE_TODECIMAL(character: Py_UCS4) -> c_int {
    // SAFETY: the function takes any number.
    unsafe { forward!(_PyUnicode_ToDecimalDigit(character: Py_UCS4) -> c_int) };
    let value = |text: Object| {
        let number = Class::int(text.runtime()).call(&[text])?;
        // SAFETY: the number is an `int` from 0 to 9.
        Ok(unsafe { ffi::PyLong_AsSsize_t(number.as_ptr()) } as c_int)
    };
    ask(character, value).unwrap_or(-1)
}

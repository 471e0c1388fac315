//! Reading and making a `str`, with no need for its storage.

use core::ffi::{c_int, c_void};
use core::slice;

use pyo3_ffi::{self as ffi, Py_UCS4, Py_ssize_t, PyObject};

use super::forward::forward;
use super::storage;
use crate::exports::arguments::{new_reference, quiet};
use crate::runtime::{Buffer, Class, Obj, Object, Owned, Result, Runtime, errors_aside, raise};

/// `PyUnicode_IS_ASCII`. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_text_is_ascii(text: *mut PyObject) -> c_int {
    // SAFETY: the caller passes a `str`.
    let Some(text) = (unsafe { quiet(text) }) else { return 0 };
    errors_aside(|| test(text, c"isascii").unwrap_or_else(|_| widest(text) < 0x80)).into()
}

/// Calls one of `str`'s own methods that give a truth value.
pub fn test(text: Object, method: &core::ffi::CStr) -> Result<bool> {
    let answer = Class::str(text.runtime()).attribute(method)?.call(&[text])?;
    // SAFETY: the answer is a `bool`.
    Ok(unsafe { ffi::PyObject_IsTrue(answer.as_ptr()) } > 0)
}

fn widest(text: Object) -> Py_UCS4 {
    // SAFETY: each index is within the `str`.
    let read = |index| unsafe { ffi::PyUnicode_ReadChar(text.as_ptr(), index) };
    // SAFETY: the call checks its argument.
    (0..unsafe { ffi::PyUnicode_GetLength(text.as_ptr()) }).map(read).max().unwrap_or(0)
}

/// `PyUnicode_MAX_CHAR_VALUE`. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_text_limit(text: *mut PyObject) -> Py_UCS4 {
    // SAFETY: the caller passes a `str`.
    let (is_ascii, text) = unsafe { (slotshim_text_is_ascii(text) != 0, quiet(text)) };
    let Some(text) = text.filter(|_| !is_ascii) else { return 0x7F };
    let kind_by_content = || match widest(text) {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    };
    match storage::kind(text).unwrap_or_else(kind_by_content) {
        1 => 0xFF,
        2 => 0xFFFF,
        _ => 0x10_FFFF,
    }
}

/// Makes a `str` of `size` characters, each of which has `kind` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicode_FromKindAndData(
    kind: c_int,
    data: *const c_void,
    size: Py_ssize_t,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe {
        forward!(PyUnicode_FromKindAndData(kind: c_int, data: *const c_void, size: isize) -> Obj)
    };
    new_reference(|| {
        let runtime = Runtime::require()?;
        let count =
            usize::try_from(size).map_err(|_| raise!(Value, "size must not be negative"))?;
        // SAFETY: the caller passes that many characters of that kind, so `data` is not NULL.
        unsafe {
            match kind {
                1 | 2 | 4 if count == 0 => Owned::text(runtime, b""),
                1 => Owned::new(ffi::PyUnicode_DecodeLatin1(data.cast(), size, core::ptr::null())),
                2 => from_code_points(runtime, &widen(slice::from_raw_parts(data.cast(), count))?),
                4 => from_code_points(runtime, slice::from_raw_parts(data.cast(), count)),
                _ => Err(raise!(System, "a str's kind must be 1, 2 or 4, not {kind}")),
            }
        }
    })
}

/// UTF-16 would not do, because it joins two surrogates into one character.
fn widen(narrow: &[u16]) -> Result<Buffer<Py_UCS4>> {
    let mut wide = Buffer::with_capacity(narrow.len())?;
    narrow.iter().for_each(|&character| wide.push(character.into()));
    Ok(wide)
}

fn from_code_points(_: &Runtime, text: &[Py_UCS4]) -> Result<Owned> {
    // With a byte order given, a leading U+FEFF is a character like any other.
    let mut order = if cfg!(target_endian = "little") { -1 } else { 1 };
    let (start, size) = (text.as_ptr().cast(), size_of_val(text) as isize);
    // SAFETY: the call reads that many bytes, and returns a new reference.
    unsafe {
        Owned::new(ffi::PyUnicode_DecodeUTF32(start, size, c"surrogatepass".as_ptr(), &mut order))
    }
}

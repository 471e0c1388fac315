//! `PyUnicodeWriter`. From 3.14 to 3.15 a writer is the interpreter's own, and else it is an array
//! of code points, which starts with one byte for each. A write that fails adds nothing.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::null_mut;
use core::slice;

use libc::wchar_t;
use pyo3_ffi::{self as ffi, Py_UCS4, Py_ssize_t, PyObject};

use super::forward::forward;
use super::storage;
use super::strings::slotshim_PyUnicode_FromKindAndData;
use crate::compat::fallback::argument;
use crate::exports::arguments::{pointer, status, store};
use crate::field_table;
use crate::runtime::{Obj, Object, Owned, Raised, Result, Runtime, flags, no_memory, raise};

pub struct PyUnicodeWriter {
    /// From `PyMem_Realloc`, or NULL while the capacity is 0.
    start: *mut u8,
    /// In characters.
    length: usize,
    /// In bytes.
    capacity: usize,
    /// Whether each character has four bytes, and not one.
    is_wide: bool,
}

type Writer = *mut PyUnicodeWriter;
type Text = *const c_char;

const WIDE: usize = size_of::<Py_UCS4>();

impl PyUnicodeWriter {
    /// Makes room for the text so far and `count` more characters, at `width` bytes each.
    #[inline(always)]
    fn reserve(&mut self, count: usize, width: usize) -> Result {
        let needed = self.length.saturating_add(count).saturating_mul(width);
        if needed > self.capacity { self.grow(needed) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Result {
        let capacity = needed.max(self.capacity * 2).max(64);
        // SAFETY: the block is NULL or from this allocator, which refuses a size that is too large.
        let start = unsafe { ffi::PyMem_Realloc(self.start.cast(), capacity) };
        if start.is_null() {
            return Err(no_memory());
        }
        (self.start, self.capacity) = (start.cast(), capacity);
        Ok(())
    }

    /// The place for `count` more characters of four bytes.
    fn wide_place(&mut self, count: usize) -> Result<*mut Py_UCS4> {
        self.reserve(count, WIDE)?;
        let wide = self.start.cast::<Py_UCS4>();
        if !core::mem::replace(&mut self.is_wide, true) {
            for index in (0..self.length).rev() {
                // SAFETY: there is room, and going backwards overwrites only what has been moved.
                unsafe { wide.add(index).write(self.start.add(index).read().into()) };
            }
        }
        Ok(wide.wrapping_add(self.length))
    }

    #[inline(never)]
    fn extend_wide<T: Copy + Into<Py_UCS4>>(&mut self, characters: &[T]) -> Result {
        let place = self.wide_place(characters.len())?;
        for (index, &character) in characters.iter().enumerate() {
            // SAFETY: there is room for all of them.
            unsafe { place.add(index).write(character.into()) };
        }
        self.length += characters.len();
        Ok(())
    }

    #[inline(always)]
    fn extend(&mut self, latin1: &[u8]) -> Result {
        if self.is_wide {
            return self.extend_wide(latin1);
        }
        self.reserve(latin1.len(), 1)?;
        let place = self.start.wrapping_add(self.length);
        // SAFETY: there is room for all of them. To copy none, a NULL block will do.
        unsafe { place.copy_from_nonoverlapping(latin1.as_ptr(), latin1.len()) };
        self.length += latin1.len();
        Ok(())
    }

    /// # Safety
    /// `text` is a new reference to a `str`, or NULL with an exception set.
    unsafe fn append(&mut self, text: Obj) -> Result {
        // SAFETY: the caller's promise. A writer exists only once the runtime is loaded.
        let text = unsafe { Owned::new(text) }?;
        if let Some(latin1) = storage::latin1(text.object()) {
            return self.extend(latin1);
        }
        let count = length_of(text.object())?;
        let place = self.wide_place(count as usize)?;
        // SAFETY: there is room for that many characters.
        if count > 0 && unsafe { ffi::PyUnicode_AsUCS4(text.as_ptr(), place, count, 0) }.is_null() {
            return Err(Raised);
        }
        self.length += count as usize;
        Ok(())
    }
}

fn length_of(text: Object) -> Result<isize> {
    if !text.is(flags::UNICODE_SUBCLASS) {
        return Err(raise!(Type, "expected a str, not {}", text.class_name()));
    }
    // SAFETY: the object is a `str`.
    Some(unsafe { ffi::PyUnicode_GetLength(text.as_ptr()) }).filter(|&it| it >= 0).ok_or(Raised)
}

/// # Safety
/// `text` has `size` bytes, or for a negative size ends in a NUL.
pub unsafe fn bytes_of<'a>(text: *const c_void, size: isize) -> &'a [u8] {
    // SAFETY: the caller's promise. Only an empty text may be NULL.
    unsafe {
        match usize::try_from(size).unwrap_or_else(|_| libc::strlen(text.cast())) {
            0 => &[],
            size => slice::from_raw_parts(text.cast(), size),
        }
    }
}

/// Starts a `str`, with room for `length` characters.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_PyUnicodeWriter_Create(length: Py_ssize_t) -> *mut PyUnicodeWriter {
    // SAFETY: the function checks the length.
    unsafe { forward!(PyUnicodeWriter_Create(length: isize) -> Writer) };
    pointer(|| {
        Runtime::require()?;
        // `storage::latin1` needs the table, which a build for the full API does not ask for.
        field_table::published().or_else(field_table::find);
        let length =
            usize::try_from(length).map_err(|_| raise!(Value, "length must not be negative"))?;
        // SAFETY: the GIL is held.
        let writer: Writer = unsafe { ffi::PyMem_Calloc(1, size_of::<PyUnicodeWriter>()) }.cast();
        // SAFETY: zeros are an empty writer.
        let room = unsafe { writer.as_mut() }.ok_or_else(no_memory)?.reserve(length, 1);
        // SAFETY: nobody else has the writer.
        room.map(|()| writer).inspect_err(|_| unsafe { slotshim_PyUnicodeWriter_Discard(writer) })
    })
}

/// Frees a writer, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_Discard(writer: *mut PyUnicodeWriter) {
    // SAFETY: the caller passes NULL or a writer, both of whose blocks are from this allocator.
    unsafe {
        forward!(PyUnicodeWriter_Discard(writer: Writer));
        ffi::PyMem_Free(writer.as_ref().map_or(null_mut(), |writer| writer.start.cast()));
        ffi::PyMem_Free(writer.cast());
    }
}

/// Returns the `str`. Frees the writer, even on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_Finish(
    writer: *mut PyUnicodeWriter,
) -> *mut PyObject {
    // SAFETY: the caller passes a writer, which has `length` characters.
    unsafe {
        forward!(PyUnicodeWriter_Finish(writer: Writer) -> Obj);
        let PyUnicodeWriter { start, length, is_wide, .. } = *writer;
        let kind = if is_wide { 4 } else { 1 };
        let text = slotshim_PyUnicode_FromKindAndData(kind, start.cast(), length as isize);
        slotshim_PyUnicodeWriter_Discard(writer);
        text
    }
}

/// Writes one character. This and the functions below return 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteChar(
    writer: *mut PyUnicodeWriter,
    character: Py_UCS4,
) -> c_int {
    // SAFETY: the caller passes a writer.
    unsafe {
        forward!(PyUnicodeWriter_WriteChar(writer: Writer, character: Py_UCS4) -> c_int);
        match u8::try_from(character) {
            Ok(narrow) => status(|| (*writer).extend(&[narrow])),
            Err(_) => slotshim_PyUnicodeWriter_WriteUCS4(writer, &character, 1),
        }
    }
}

/// Writes `size` code points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteUCS4(
    writer: *mut PyUnicodeWriter,
    text: *const Py_UCS4,
    size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller's own arguments.
    unsafe {
        forward!(PyUnicodeWriter_WriteUCS4(writer: Writer, text: *const Py_UCS4, size: isize) -> c_int)
    };
    status(|| {
        let text = match size {
            ..0 => return Err(raise!(Value, "size must not be negative")),
            0 => &[],
            // SAFETY: the caller passes that many.
            _ => unsafe { slice::from_raw_parts(text, size as usize) },
        };
        if text.iter().any(|&character| character > 0x10_FFFF) {
            return Err(raise!(Value, "a character must be in range(0x110000)"));
        }
        // SAFETY: the caller passes a writer.
        unsafe { (*writer).extend_wide(text) }
    })
}

/// Writes `size` bytes of ASCII. Here and below, a size of -1 means up to the first NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteASCII(
    writer: *mut PyUnicodeWriter,
    text: *const c_char,
    size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes a writer, and such a text.
    unsafe {
        forward!(PyUnicodeWriter_WriteASCII(writer: Writer, text: Text, size: isize) -> c_int);
        status(|| (*writer).extend(bytes_of(text.cast(), size)))
    }
}

/// Writes `size` bytes of UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteUTF8(
    writer: *mut PyUnicodeWriter,
    text: *const c_char,
    size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller's own arguments.
    unsafe {
        forward!(PyUnicodeWriter_WriteUTF8(writer: Writer, text: Text, size: isize) -> c_int);
        slotshim_PyUnicodeWriter_DecodeUTF8Stateful(
            writer,
            text,
            size,
            core::ptr::null(),
            null_mut(),
        )
    }
}

/// The same with an error handler. Unless `consumed` is NULL, a last character may be incomplete,
/// and the number of bytes before it is stored there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_DecodeUTF8Stateful(
    writer: *mut PyUnicodeWriter,
    text: *const c_char,
    size: Py_ssize_t,
    errors: *const c_char,
    consumed: *mut Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes a writer, such a text, and NULL or a valid value for the others.
    unsafe {
        forward!(PyUnicodeWriter_DecodeUTF8Stateful(
            writer: Writer, text: Text, size: isize, errors: Text, consumed: *mut isize
        ) -> c_int);
        let bytes = bytes_of(text.cast(), size);
        let size = bytes.len() as isize;
        store(consumed, size);
        let written = match bytes.is_ascii() {
            true => (*writer).extend(bytes),
            false => {
                let decoded = ffi::PyUnicode_DecodeUTF8Stateful(text, size, errors, consumed);
                (*writer).append(decoded)
            }
        };
        status(|| written.inspect_err(|_| store(consumed, 0)))
    }
}

/// Writes `size` wide characters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteWideChar(
    writer: *mut PyUnicodeWriter,
    text: *const wchar_t,
    size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes a writer, and such a text.
    unsafe {
        forward!(PyUnicodeWriter_WriteWideChar(writer: Writer, text: *const wchar_t, size: isize) -> c_int);
        status(|| (*writer).append(ffi::PyUnicode_FromWideChar(text, size.max(-1))))
    }
}

/// Writes `str(obj)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteStr(
    writer: *mut PyUnicodeWriter,
    obj: *mut PyObject,
) -> c_int {
    // SAFETY: the caller passes a writer and an object, whose code has run before the writer is
    // borrowed.
    unsafe {
        forward!(PyUnicodeWriter_WriteStr(writer: Writer, obj: Obj) -> c_int);
        if let Some(latin1) = Object::new(obj).and_then(storage::latin1) {
            return status(|| (*writer).extend(latin1));
        }
        let text = ffi::PyObject_Str(obj);
        status(|| (*writer).append(text))
    }
}

/// Writes `repr(obj)`, or "<NULL>" for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteRepr(
    writer: *mut PyUnicodeWriter,
    obj: *mut PyObject,
) -> c_int {
    // SAFETY: as for `PyUnicodeWriter_WriteStr`.
    unsafe {
        // The function of the first releases of 3.14 crashes on NULL.
        if obj.is_null() {
            return slotshim_PyUnicodeWriter_WriteUTF8(writer, c"<NULL>".as_ptr(), -1);
        }
        forward!(PyUnicodeWriter_WriteRepr(writer: Writer, obj: Obj) -> c_int);
        let text = ffi::PyObject_Repr(obj);
        status(|| (*writer).append(text))
    }
}

/// Writes `text[start:end]`. Both indices must be in range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicodeWriter_WriteSubstring(
    writer: *mut PyUnicodeWriter,
    text: *mut PyObject,
    start: Py_ssize_t,
    end: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller's own arguments.
    unsafe {
        forward!(PyUnicodeWriter_WriteSubstring(writer: Writer, text: Obj, start: isize, end: isize) -> c_int)
    };
    status(|| {
        // SAFETY: the caller passes an object.
        let whole = unsafe { argument(text) }?;
        if let Some(part) =
            storage::latin1(whole).and_then(|it| it.get(start as usize..end as usize))
        {
            // SAFETY: the caller passes a writer.
            return unsafe { (*writer).extend(part) };
        }
        let length = length_of(whole)?;
        if start < 0 || start > end || end > length {
            return Err(raise!(
                Value,
                "[{start}:{end}] is out of range for a str of length {length}"
            ));
        }
        // SAFETY: the caller passes a writer, and the range is within the `str`.
        unsafe { (*writer).append(ffi::PyUnicode_Substring(text, start, end)) }
    })
}

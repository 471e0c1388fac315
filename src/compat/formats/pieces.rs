//! Builds the result of a format, piece by piece.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi as ffi;

use super::conversion::{Conversion, DECIMAL, Notation};
use crate::runtime::{Buffer, Object, Owned, Raised, Result, Runtime, raise};

/// The text so far. A list of pieces would not do: before 3.12, making one can start a collection,
/// whose finalizers could free an argument that the caller has only borrowed.
pub struct Output {
    runtime: &'static Runtime,
    text: Option<Owned>,
}

impl Output {
    pub fn new(runtime: &'static Runtime) -> Self {
        Self { runtime, text: None }
    }

    pub fn finish(self) -> Result<Owned> {
        self.text.map_or_else(|| Owned::text(self.runtime, b""), Ok)
    }

    /// # Safety
    /// `piece` is a new reference to a `str`, or NULL with an exception.
    unsafe fn push(&mut self, piece: *mut ffi::PyObject) -> Result {
        // SAFETY: the caller's promise.
        let piece = unsafe { Owned::new(piece) }?;
        let Some(mut text) = self.text.take().map(Owned::into_ptr) else {
            self.text = Some(piece);
            return Ok(());
        };
        // SAFETY: the call exchanges this reference for one to the result, or for NULL.
        self.text = Some(unsafe {
            ffi::PyUnicode_Append(&raw mut text, piece.as_ptr());
            Owned::new(text)
        }?);
        Ok(())
    }

    pub fn ascii(&mut self, text: &[u8]) -> Result {
        if text.is_empty() {
            return Ok(());
        }
        let piece = Owned::text(self.runtime, text)?;
        // SAFETY: this is a new reference.
        unsafe { self.push(piece.into_ptr()) }
    }

    pub fn character(&mut self, code: c_int) -> Result {
        // SAFETY: the format takes an `int`, and the call returns a new reference or NULL.
        unsafe { self.push(ffi::PyUnicode_FromFormat(c"%c".as_ptr(), code)) }
    }

    /// The C library decides how a pointer is spelled.
    pub fn address(&mut self, address: *mut c_void) -> Result {
        // SAFETY: the format takes a pointer, and the call returns a new reference or NULL.
        unsafe { self.push(ffi::PyUnicode_FromFormat(c"%p".as_ptr(), address)) }
    }

    /// `bits` is an integer of `size` bytes, extended with its sign.
    pub fn integer(
        &mut self,
        bits: u64,
        size: usize,
        notation: Notation,
        how: &Conversion,
    ) -> Result {
        let (sign, mut magnitude, alphabet): (&[u8], _, _) = match notation {
            Notation::Signed if (bits as i64) < 0 => (b"-", bits.wrapping_neg(), DECIMAL),
            Notation::Signed => (b"", bits, DECIMAL),
            Notation::Unsigned(alphabet) if size == 4 => (b"", u64::from(bits as u32), alphabet),
            Notation::Unsigned(alphabet) => (b"", bits, alphabet),
        };
        let radix = alphabet.len().max(2) as u64;
        let digits = magnitude.checked_ilog(radix).unwrap_or(0) as usize + 1;
        let fills_width = how.pads_with_zeros && !how.pads_on_the_right;
        let to_fill = if fills_width { how.width.saturating_sub(sign.len()) } else { 0 };
        let mut text = filled(b'0', digits.max(how.precision.unwrap_or(0)).max(to_fill))?;
        for place in text.iter_mut().rev().take(digits) {
            *place = alphabet.get((magnitude % radix) as usize).copied().unwrap_or(b'0');
            magnitude /= radix;
        }
        self.padded(sign.len() + text.len(), how, |this| {
            this.ascii(sign)?;
            this.ascii(&text)
        })
    }

    /// The precision counts bytes, or `wchar_t`s if the string is wide.
    ///
    /// # Safety
    /// `start` is NULL, or a string that ends in a NUL or is as long as the precision.
    pub unsafe fn c_string(
        &mut self,
        start: *mut c_void,
        is_wide: bool,
        how: &Conversion,
    ) -> Result {
        if start.is_null() {
            return Err(raise!(System, "the argument for %s or %V is NULL"));
        }
        // SAFETY: the caller's promise. Both calls return a new reference, or NULL.
        let text = unsafe {
            Owned::new(if is_wide {
                ffi::PyUnicode_FromWideChar(start.cast(), length::<libc::wchar_t>(start, how))
            } else {
                let length = length::<c_char>(start, how);
                // Given this place, the decoder leaves out a character that the precision has cut.
                let mut used = 0;
                let used =
                    if how.precision == Some(length as usize) { &raw mut used } else { null_mut() };
                ffi::PyUnicode_DecodeUTF8Stateful(start.cast(), length, c"replace".as_ptr(), used)
            })
        }?;
        self.text(text.object(), None, how)
    }

    /// At most `longest` characters of a `str`.
    pub fn text(&mut self, text: Object, longest: Option<usize>, how: &Conversion) -> Result {
        // SAFETY: the call raises unless the object is a `str`.
        let length = unsafe { ffi::PyUnicode_GetLength(text.as_ptr()) };
        let length = usize::try_from(length).or(Err(Raised))?.min(longest.unwrap_or(usize::MAX));
        // SAFETY: this is a `str`, and the call returns a new reference or NULL.
        self.padded(length, how, |this| unsafe {
            this.push(ffi::PyUnicode_Substring(text.as_ptr(), 0, length as isize))
        })
    }

    /// Makes up the width with spaces, around the `length` characters that `write` adds.
    fn padded(
        &mut self,
        length: usize,
        how: &Conversion,
        write: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        if length >= how.width {
            return write(self);
        }
        let spaces = filled(b' ', how.width - length)?;
        let (before, after) =
            if how.pads_on_the_right { (&[][..], &*spaces) } else { (&*spaces, &[][..]) };
        self.ascii(before)?;
        write(self)?;
        self.ascii(after)
    }
}

fn filled(byte: u8, count: usize) -> Result<Buffer<u8>> {
    let mut buffer = Buffer::with_capacity(count)?;
    (0..count).for_each(|_| buffer.push(byte));
    Ok(buffer)
}

/// The number of units before the first zero, up to the precision.
///
/// # Safety
/// That many can be read, and the zero too if it comes first.
unsafe fn length<Unit: Copy + Default + PartialEq>(start: *mut c_void, how: &Conversion) -> isize {
    // SAFETY: the caller's promise.
    let is_within = |&index: &usize| unsafe { *start.cast::<Unit>().add(index) } != Unit::default();
    (0..how.precision.unwrap_or(usize::MAX)).take_while(is_within).count() as isize
}

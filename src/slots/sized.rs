//! Gives a `SIZED_ARRAY` the terminator that CPython needs.

use core::ffi::c_void;

use pyo3_ffi::{PyGetSetDef, PyMemberDef, PyMethodDef};

use super::table::Data;
use super::walk::Entry;
use crate::layout::WORD;
use crate::runtime::{Buffer, Result, intern};

/// Owns the terminated copies that need only last for one call.
#[derive(Default)]
pub struct Copies([Option<Buffer<u8>>; 4]);

impl Copies {
    /// The entry's value as a terminated array. `None` if a terminator stands inside it.
    pub fn terminate(&mut self, entry: Entry) -> Result<Option<*mut c_void>> {
        let Some(length) = entry.length.filter(|_| !entry.value.is_null()) else {
            return Ok(Some(entry.value));
        };
        let data = entry.id.rule().data;
        let element = match data {
            Data::Methods => size_of::<PyMethodDef>(),
            Data::Members => size_of::<PyMemberDef>(),
            Data::GetSets => size_of::<PyGetSetDef>(),
            Data::CustomSlots => 2 * WORD,
            _ => 1,
        };
        let size = (length as usize).saturating_mul(element);
        // SAFETY: `Table` promises an array of that many elements of the slot's type.
        let mut bytes = unsafe { core::slice::from_raw_parts(entry.value.cast::<u8>(), size) };
        if let (Data::Text, [text @ .., 0]) = (data, bytes) {
            // The length of a string literal, by `sizeof`, counts its NUL.
            bytes = text;
        }
        // A terminator's first field, a name, an ID or a character, is zero.
        let is_end =
            |start: usize| bytes.iter().skip(start).take(element.min(WORD)).all(|&byte| byte == 0);
        if (0..length as usize)
            .map(|index| index * element)
            .any(|start| start < bytes.len() && is_end(start))
        {
            return Ok(None);
        }

        let size = bytes.len() + element;
        // SAFETY: both callers below pass `size` zeroed bytes of their own.
        let fill =
            |copy: *mut u8| unsafe { copy.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        // Not static are a doc, custom slots and a name, which is read twice. None may be repeated.
        match self.0.iter_mut().find(|copy| copy.is_none()).filter(|_| !data.must_be_static()) {
            Some(free) => {
                let copy = free.insert(Buffer::with_capacity(size)?).terminated();
                fill(copy);
                Ok(Some(copy.cast()))
            }
            None => Ok(Some(intern(bytes, size, &mut |copy| fill(copy.as_ptr()))?.as_ptr().cast())),
        }
    }
}

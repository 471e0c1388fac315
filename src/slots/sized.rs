//! Gives a `SIZED_ARRAY` the terminator that CPython needs.

use core::ffi::c_void;

use pyo3_ffi::{PyGetSetDef, PyMemberDef, PyMethodDef};

use super::table::Data;
use super::walk::Entry;
use crate::abi::custom_slot::PyCustomSlot;
use crate::layout::WORD;
use crate::runtime::{Buffer, Result, intern};

/// Owns the terminated copies that need only last for one call. Those are a doc, custom slots and
/// a name, which is read twice. None of them may be repeated.
#[derive(Default)]
pub struct Copies([Option<Buffer<u8>>; 4]);

impl Copies {
    /// The entry's value as a terminated array. Returns `None` if a terminator stands inside it.
    pub fn terminate(&mut self, entry: Entry) -> Result<Option<*mut c_void>> {
        let Some(length) = entry.length.filter(|_| !entry.value.is_null()) else {
            return Ok(Some(entry.value));
        };
        let data = entry.id.rule().data;
        let size = (length as usize).saturating_mul(element_size(data));
        // SAFETY: `Table` promises an array of that many elements of the slot's type.
        let mut bytes = unsafe { core::slice::from_raw_parts(entry.value.cast::<u8>(), size) };
        if data == Data::Text {
            // The length of a string literal, by `sizeof`, counts its NUL.
            bytes = bytes.strip_suffix(&[0]).unwrap_or(bytes);
        }
        if has_terminator(bytes, data) {
            return Ok(None);
        }
        self.copy(bytes, data).map(Some)
    }

    /// A copy with one more element, which is zero. It lasts as long as CPython needs it.
    fn copy(&mut self, bytes: &[u8], data: Data) -> Result<*mut c_void> {
        let size = bytes.len() + element_size(data);
        // SAFETY: both callers below pass `size` zeroed bytes of their own.
        let fill =
            |copy: *mut u8| unsafe { copy.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        match self.0.iter_mut().find(|copy| copy.is_none()).filter(|_| !data.must_be_static()) {
            Some(free) => {
                let copy = free.insert(Buffer::with_capacity(size)?).terminated();
                fill(copy);
                Ok(copy.cast())
            }
            None => Ok(intern(bytes, size, |copy| fill(copy.as_ptr()))?.as_ptr().cast()),
        }
    }
}

const fn element_size(data: Data) -> usize {
    match data {
        Data::Methods => size_of::<PyMethodDef>(),
        Data::Members => size_of::<PyMemberDef>(),
        Data::GetSets => size_of::<PyGetSetDef>(),
        Data::CustomSlots => size_of::<PyCustomSlot>(),
        _ => 1,
    }
}

/// A terminator's first field, which is a name, an ID or a character, is zero.
fn has_terminator(bytes: &[u8], data: Data) -> bool {
    bytes.chunks(element_size(data)).any(|element| element.iter().take(WORD).all(|&byte| byte == 0))
}

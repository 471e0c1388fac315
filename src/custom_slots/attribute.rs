//! Reads a Python class's `__customslots__`.

use pyo3_ffi as ffi;

use super::table::{self, PyCustomSlot};
use crate::runtime::{Buffer, Class, Object, Owned, Result, flags};
use crate::slots::{Subject, refuse};

/// The class's own entries: a dict from ID to data, or a tuple or list of such pairs.
pub fn read(class: Class) -> Result<Buffer<PyCustomSlot>> {
    let Some(given) = class.own_attribute(c"__customslots__").map(Object::to_owned) else {
        return Buffer::with_capacity(0);
    };
    let malformed = || {
        refuse!(
            Subject::of(class),
            Type,
            "__customslots__ must be a dict, tuple or list of (ID, data) pairs of int"
        )
    };
    let as_tuple = |sequence: Object| {
        if !sequence.is(flags::TUPLE_SUBCLASS | flags::LIST_SUBCLASS) {
            return Err(malformed());
        }
        sequence.to_tuple()
    };
    let given = if given.is(flags::DICT_SUBCLASS) {
        // SAFETY: this is a dict, and the result is a new reference.
        unsafe { Owned::new(ffi::PyDict_Items(given.as_ptr())) }?
    } else {
        given
    };
    let pairs = as_tuple(*given)?;
    let mut own = Buffer::with_capacity(pairs.items().length as usize)?;
    for pair in pairs.items() {
        let pair = as_tuple(pair)?;
        let mut items = pair.items();
        let mut int = || items.next().filter(|item| item.is(flags::LONG_SUBCLASS));
        let (Some(id), Some(data), 2) = (int(), int(), items.length) else {
            return Err(malformed());
        };
        // SAFETY: both are `int`, and the second is only converted if the first could be.
        let slot = unsafe {
            let fits = || ffi::PyErr_Occurred().is_null();
            let id = ffi::PyLong_AsSize_t(id.as_ptr());
            fits()
                .then(|| PyCustomSlot { id, data: ffi::PyLong_AsVoidPtr(data.as_ptr()) as usize })
                .filter(|_| fits())
        };
        own.push(slot.ok_or_else(|| {
            refuse!(
                Subject::of(class),
                Value,
                "an ID or data in __customslots__ does not fit in a word"
            )
        })?);
    }
    match table::problem(&own) {
        None => Ok(own),
        Some((id, problem)) => {
            Err(refuse!(Subject::of(class), Value, "__customslots__ ID {} {}", id, problem))
        }
    }
}

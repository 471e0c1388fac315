//! Reads a Python class's `__customslots__`.

use pyo3_ffi as ffi;

use super::table;
use crate::abi::custom_slot::PyCustomSlot;
use crate::runtime::{Buffer, Class, Object, Owned, Raised, Result, flags};
use crate::slots::{Subject, refuse};

/// The class's own entries: a dict from ID to data, or a tuple or list of such pairs.
pub fn read(class: Class) -> Result<Buffer<PyCustomSlot>> {
    let Some(mut given) = class.own_attribute(c"__customslots__").map(Object::to_owned) else {
        return Buffer::with_capacity(0);
    };
    if given.object().is(flags::DICT_SUBCLASS) {
        // SAFETY: this is a dict, and the result is a new reference.
        given = unsafe { Owned::new(ffi::PyDict_Items(given.as_ptr())) }?;
    }
    let pairs = as_tuple(class, given.object())?;
    let mut own = Buffer::with_capacity(pairs.object().item_count())?;
    for pair in pairs.object().items() {
        own.push(read_pair(class, as_tuple(class, pair)?.object())?);
    }
    match table::problem(&own) {
        None => Ok(own),
        Some((id, problem)) => {
            Err(refuse!(Subject::of(class), Value, "__customslots__ ID {id} {problem}"))
        }
    }
}

fn as_tuple(class: Class, sequence: Object) -> Result<Owned> {
    let is_sequence = sequence.is(flags::TUPLE_SUBCLASS | flags::LIST_SUBCLASS);
    if is_sequence { sequence.to_tuple() } else { Err(malformed(class)) }
}

fn read_pair(class: Class, pair: Object) -> Result<PyCustomSlot> {
    let mut ints = pair.items().filter(|item| item.is(flags::LONG_SUBCLASS));
    let (Some(id), Some(data), 2) = (ints.next(), ints.next(), pair.item_count()) else {
        return Err(malformed(class));
    };
    let fitted = |word: usize| {
        // SAFETY: the GIL is held.
        if unsafe { ffi::PyErr_Occurred() }.is_null() {
            return Ok(word);
        }
        let subject = Subject::of(class);
        Err(refuse!(subject, Value, "each ID and value in __customslots__ must fit in a uintptr_t"))
    };
    // SAFETY: this is an `int`.
    let id = fitted(unsafe { ffi::PyLong_AsSize_t(id.as_ptr()) })?;
    // SAFETY: this is an `int`.
    let data = fitted(unsafe { ffi::PyLong_AsVoidPtr(data.as_ptr()) } as usize)?;
    Ok(PyCustomSlot { id, data })
}

fn malformed(class: Class) -> Raised {
    let forms = "a dict, tuple or list of (ID, data) pairs of int";
    refuse!(Subject::of(class), Type, "__customslots__ must be {forms}")
}

//! `PyModuleDef` as `SLOTSHIM_RESERVE_HEAD` lays it out: an object header of `room` bytes, space
//! for `Fields`, and then the author's fields from `m_name` on.
//!
//! The definition that the interpreter reads is built at the start, so both have one address.
//! Every `room` here holds the interpreter's header.

use core::mem::offset_of;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicIsize, AtomicUsize, Ordering};

use pyo3_ffi::PyModuleDef;

use super::def::{Fields, fields};
use crate::runtime::{Result, Runtime, address_key, header, intern, interned};

const WORD: usize = size_of::<usize>();
const FIRST: usize = offset_of!(Fields, name);
/// The size of the author's fields.
const GIVEN: usize = size_of::<Fields>() - FIRST;

fn given(def: NonNull<PyModuleDef>, room: usize) -> *mut usize {
    def.as_ptr().wrapping_byte_add(room + size_of::<Fields>()).cast()
}

fn mark(def: NonNull<PyModuleDef>) -> [u8; 10] {
    address_key(b'm', def.as_ptr())
}

/// Builds the interpreter's definition, or brings it up to date. The slots and the hooks are read
/// only once, because `classic` may replace them.
///
/// # Safety
/// `def` is an enlarged definition, or one that has a number.
pub unsafe fn unfold(runtime: &Runtime, def: NonNull<PyModuleDef>, room: usize) -> Result {
    let (target, given) = (fields(runtime, def), given(def, room));
    let first = target.wrapping_byte_add(FIRST).cast::<usize>();
    // SAFETY: both kinds have this field.
    if unsafe { AtomicIsize::from_ptr(&raw mut (*target).index) }.load(Ordering::Acquire) == 0 {
        intern(&mark(def), 0, |_| ())?;
        // SAFETY: it is enlarged. Its header and its space are zero until they are filled here.
        unsafe {
            header::fill(first, given, GIVEN);
            header::make_static(runtime, def.as_ptr().cast());
        }
    } else if interned(&mark(def), 0).is_none() {
        return Ok(());
    }
    for index in 0..(offset_of!(Fields, slots) - FIRST) / WORD {
        // SAFETY: it is enlarged, so it has the word in both places.
        let (place, word) = unsafe { (AtomicUsize::from_ptr(first.add(index)), *given.add(index)) };
        if place.load(Ordering::Relaxed) != word {
            place.store(word, Ordering::Relaxed);
        }
    }
    Ok(())
}

/// `def` if it is enlarged, and otherwise a lasting copy that is.
///
/// # Safety
/// `def` is a module's definition.
pub unsafe fn view(
    runtime: &Runtime,
    def: NonNull<PyModuleDef>,
    room: usize,
) -> Result<NonNull<PyModuleDef>> {
    if interned(&mark(def), 0).is_some() {
        return Ok(def);
    }
    let start = def.as_ptr().cast::<u8>();
    // SAFETY: the definition has these bytes. They follow `m_copy`, which an import may change.
    let own =
        unsafe { core::slice::from_raw_parts(fields(runtime, def).byte_add(FIRST).cast(), GIVEN) };
    let mut key = [0; GIVEN + WORD];
    let bytes = own.iter().copied().chain((start as usize).to_ne_bytes());
    key.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
    // SAFETY: the block has the size of an enlarged definition, which holds both copies.
    let copy = |block: NonNull<u8>| unsafe {
        block.as_ptr().copy_from(start, runtime.offsets.object_size + size_of::<Fields>());
        given(block.cast(), room).cast::<u8>().copy_from(own.as_ptr(), GIVEN);
    };
    Ok(intern(&key, room + size_of::<Fields>() + GIVEN, copy)?.cast())
}

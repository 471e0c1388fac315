//! `PyType_GetBaseByToken` for the usual case before 3.14, with constant offsets and no calls.
//! Slot functions run it on every call, so it has to keep up with `PyType_IsSubtype`.

use core::ffi::{c_ulong, c_void};
use core::mem::offset_of;

use pyo3_ffi::{self as ffi, PyTypeObject};

use super::record::Record;
use crate::runtime::fields::usual;
use crate::runtime::{Runtime, flags};

type Pointer = *mut PyTypeObject;

pub enum Search {
    Found(Pointer),
    Absent,
    /// The general search must answer, or raise.
    Undecided,
}

/// # Safety
/// `class` is NULL or a live object.
#[inline(always)]
pub unsafe fn search(class: Pointer, token: *mut c_void) -> Search {
    if Runtime::usual_records_mask() & token as usize == 0 || class.is_null() {
        return Search::Undecided;
    }
    // SAFETY: the offsets hold. The checks show that `class` is a type object, whose `tp_mro` is
    // NULL or a tuple of type objects, and `next` is read only up to `last`.
    unsafe {
        let metaclass: Pointer = read(class, usual::TYPE);
        if metaclass != &raw mut ffi::PyType_Type {
            unlikely();
            if metaclass.is_null()
                || read::<c_ulong>(metaclass, usual::FLAGS) & flags::TYPE_SUBCLASS as c_ulong == 0
            {
                return Search::Undecided;
            }
        }
        let mro: Pointer = read(class, usual::MRO);
        if mro.is_null() {
            return Search::Undecided;
        }
        let first = mro.byte_add(usual::TUPLE_ITEMS).cast::<Pointer>();
        let (mut next, last) = (first, first.add(read::<usize>(mro, usual::SIZE)).sub(1));
        // Several classes at a time, because branches are what a long MRO costs. Records are
        // mostly near its end, under the Python subclasses.
        let cache = |next: *mut Pointer, index| read::<usize>(*next.add(index), usual::CACHE);
        if read::<usize>(mro, usual::SIZE) > 5 {
            unlikely();
            while cache(next, 0) | cache(next, 1) | cache(next, 2) | cache(next, 3) == 0 {
                next = next.add(4);
                if next.wrapping_add(4) >= last {
                    break;
                }
            }
        }
        while next < last {
            let (near, far) = (cache(next, 0), cache(next, 1));
            if near | far != 0 {
                if holds(near as Pointer, token) {
                    return Search::Found(*next);
                } else if holds(far as Pointer, token) {
                    return Search::Found(*next.add(1));
                }
            }
            next = next.add(2);
        }
        // Only a metaclass's own `mro` is empty, starts with another class, or ends with a record.
        let is_ordinary =
            first <= last && *first == class && read::<usize>(*last, usual::CACHE) == 0;
        if is_ordinary { Search::Absent } else { Search::Undecided }
    }
}

#[cold]
#[inline(always)]
fn unlikely() {}

/// Whether this value of `tp_cache` is a record with that token. Finding the caller's own
/// address there makes a look at the magic number needless.
///
/// # Safety
/// `cache` is NULL or a live object, and the offsets hold.
#[inline(always)]
unsafe fn holds(mut cache: Pointer, token: *mut c_void) -> bool {
    if cache.is_null() {
        return false;
    }
    // SAFETY: each read follows the checks of type and size that put it inside the object.
    unsafe {
        while read::<Pointer>(cache, usual::TYPE) != &raw mut ffi::PyBytes_Type {
            unlikely();
            if read::<Pointer>(cache, usual::TYPE) != &raw mut ffi::PyTuple_Type
                || read::<usize>(cache, usual::SIZE) == 0
            {
                return false;
            }
            cache = read(cache, usual::TUPLE_ITEMS);
        }
        read::<usize>(cache, usual::SIZE) >= size_of::<Record>()
            && read::<*mut c_void>(cache, usual::BYTES_DATA + offset_of!(Record, token)) == token
    }
}

/// # Safety
/// The object has a `T` at that offset.
#[inline(always)]
unsafe fn read<T: Copy>(object: Pointer, offset: usize) -> T {
    // SAFETY: the caller's promise.
    unsafe { *object.byte_add(offset).cast() }
}

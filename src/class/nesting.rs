//! Bounds how deeply the freeing of values nests, as CPython's trashcan does for its own objects.
//! The limited API lacks the trashcan, and 3.13's allows more levels than Rust's frames fit in.

use core::cell::{Cell, RefCell};
use core::mem::{ManuallyDrop, take};
use std::vec::Vec;

use crate::ffi::PyObject;

const DEEPEST: usize = 50;

type Free = unsafe fn(*mut PyObject);

std::thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    /// Without a destructor, this also works while the thread ends. It is empty by then.
    static WAITING: RefCell<ManuallyDrop<Vec<(Free, *mut PyObject)>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// Calls `free` now, or leaves that to the outermost call on this thread.
///
/// # Safety
/// Nothing else can find the object, and `free` may be called with it once and does not unwind.
pub unsafe fn free_in_turn(object: *mut PyObject, free: Free) {
    if DEPTH.get() >= DEEPEST {
        return WAITING.with_borrow_mut(|waiting| waiting.push((free, object)));
    }
    DEPTH.set(DEPTH.get() + 1);
    // SAFETY: the caller's promise.
    unsafe { free(object) };
    while DEPTH.get() == 1 && WAITING.with_borrow(|waiting| !waiting.is_empty()) {
        for (free, object) in WAITING.with_borrow_mut(|waiting| take(&mut **waiting)) {
            // SAFETY: the promise of the caller that left the object here.
            unsafe { free(object) };
        }
    }
    DEPTH.set(DEPTH.get() - 1);
}

//! Reads and sets an object's reference count, whatever the build keeps in its header.

use core::sync::atomic::{AtomicIsize, AtomicU32, Ordering};

use pyo3_ffi::PyObject;

use super::fields::{SHARED_SHIFT, SplitCount};
use super::lazy::native;
use super::object::Object;
use super::state::Runtime;

impl Runtime {
    /// Whether the interpreter is sure to keep no total of references, as a debug build does. One
    /// that hides its symbols cannot show that.
    pub fn only_counts_references(&self) -> bool {
        native!(Py_IncRef: fn()).found().is_some()
            && native!(_Py_NegativeRefcount: fn()).found().is_none()
    }
}

impl<'a> Object<'a> {
    /// `Py_REFCNT`.
    pub fn reference_count(self) -> isize {
        if let Some(native) = native!(Py_REFCNT: fn(*mut PyObject) -> isize).found() {
            // SAFETY: the object is live.
            return unsafe { native(self.as_ptr()) };
        }
        if self.runtime().version.free_threaded {
            return self.split_count();
        }
        // SAFETY: before 3.14, every build with the GIL has the count in the first word.
        unsafe { *self.as_ptr::<isize>() }
    }

    fn split_count(self) -> isize {
        let header = self.as_ptr::<SplitCount>();
        // SAFETY: only 3.13 gets here, which has these fields and accesses them atomically.
        let (local, shared) = unsafe {
            let local = AtomicU32::from_ptr(&raw mut (*header).local);
            let shared = AtomicIsize::from_ptr(&raw mut (*header).shared);
            (local.load(Ordering::Relaxed), shared.load(Ordering::Relaxed))
        };
        match local {
            u32::MAX => IMMORTAL,
            _ => local as isize + (shared >> SHARED_SHIFT),
        }
    }

    /// `Py_SET_REFCNT`, which leaves an immortal object alone.
    ///
    /// # Safety
    /// That many references to the object will be released.
    pub unsafe fn set_reference_count(self, count: isize) {
        if let Some(native) = native!(_Py_SetRefcnt: fn(*mut PyObject, isize)).found() {
            // SAFETY: the caller's promise.
            return unsafe { native(self.as_ptr(), count) };
        }
        if !(self.runtime().version.has_immortal_objects() && is_immortal(self.reference_count())) {
            // SAFETY: before 3.13, every build has the count in the first word.
            unsafe { *self.as_ptr::<isize>() = count };
        }
    }
}

/// The count that 3.12 and 3.13 give an immortal object.
const IMMORTAL: isize = if isize::BITS > 32 { u32::MAX } else { u32::MAX >> 2 } as isize;

/// 3.12's test. On 64 bits it looks only at the sign of the low half.
const fn is_immortal(count: isize) -> bool {
    if isize::BITS > 32 { (count as i32) < 0 } else { count == IMMORTAL }
}

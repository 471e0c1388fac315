//! A fixed-capacity vector in the interpreter's heap, whose allocation can fail.

use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use pyo3_ffi as ffi;

use super::error::{Result, no_memory};

/// The elements are followed by at least one of all zero bytes, which ends a C array or string.
pub struct Buffer<T: Copy> {
    start: NonNull<T>,
    length: usize,
    capacity: usize,
}

impl<T: Copy> Buffer<T> {
    pub fn with_capacity(capacity: usize) -> Result<Self> {
        // SAFETY: callers hold the GIL. The allocator checks the product for overflow.
        let start = unsafe { ffi::PyMem_Calloc(capacity.saturating_add(1), size_of::<T>()) };
        Ok(Self { start: NonNull::new(start.cast()).ok_or_else(no_memory)?, length: 0, capacity })
    }

    /// Callers count first; an element beyond the capacity is dropped.
    pub fn push(&mut self, element: T) {
        if self.length < self.capacity {
            // SAFETY: the index is within the allocation.
            unsafe { self.start.add(self.length).write(element) };
            self.length += 1;
        }
    }

    pub fn extend(&mut self, elements: &[T]) {
        elements.iter().for_each(|&element| self.push(element));
    }

    /// The start of the terminated array.
    pub fn terminated(&self) -> *mut T {
        self.start.as_ptr()
    }

    /// Leaves the memory for the caller to release with `PyMem_Free`.
    pub fn into_raw(self) -> *mut T {
        core::mem::ManuallyDrop::new(self).terminated()
    }
}

impl<T: Copy> Deref for Buffer<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: `push` wrote the first `length` elements.
        unsafe { core::slice::from_raw_parts(self.start.as_ptr(), self.length) }
    }
}

impl<T: Copy> DerefMut for Buffer<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the buffer is borrowed uniquely.
        unsafe { core::slice::from_raw_parts_mut(self.start.as_ptr(), self.length) }
    }
}

impl<T: Copy> Drop for Buffer<T> {
    fn drop(&mut self) {
        // SAFETY: the memory came from `PyMem_Calloc`, in this same call into the library.
        unsafe { ffi::PyMem_Free(self.start.as_ptr().cast()) }
    }
}

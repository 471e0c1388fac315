//! A value that is written once for the whole process, without `std` and without allocating.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicI32, Ordering};

const EMPTY: i32 = 0;
const PUBLISHED: i32 = -1;

pub struct Once<T> {
    /// `EMPTY`, `PUBLISHED`, or the ID of the process in which a thread is writing the value.
    state: AtomicI32,
    value: UnsafeCell<MaybeUninit<T>>,
}

// SAFETY: one thread writes the value, before `state` lets any thread read it.
unsafe impl<T: Send + Sync> Sync for Once<T> {}

impl<T: Copy> Once<T> {
    pub const fn new() -> Self {
        Self { state: AtomicI32::new(EMPTY), value: UnsafeCell::new(MaybeUninit::uninit()) }
    }

    pub fn get(&self) -> Option<&T> {
        // SAFETY: `PUBLISHED` is stored after the write.
        (self.state.load(Ordering::Acquire) == PUBLISHED).then(|| unsafe { self.get_unchecked() })
    }

    /// # Safety
    /// `get` or `publish` has given the value before.
    pub unsafe fn get_unchecked(&self) -> &T {
        // SAFETY: the value is written, and never changes again.
        unsafe { (*self.value.get()).assume_init_ref() }
    }

    /// Stores `value` unless another thread comes first, and returns the one that was stored.
    pub fn publish(&self, value: T) -> &T {
        // SAFETY: `getpid` has no preconditions.
        let process = unsafe { libc::getpid() };
        // Another process's claim was inherited through `fork`. Its thread is gone, so it is void.
        let claim = |state| (state != PUBLISHED && state != process).then_some(process);
        loop {
            if let Some(published) = self.get() {
                return published;
            }
            if self.state.fetch_update(Ordering::Acquire, Ordering::Acquire, claim).is_ok() {
                // SAFETY: this thread holds the claim, and nobody reads before `PUBLISHED`.
                unsafe { (*self.value.get()).write(value) };
                self.state.store(PUBLISHED, Ordering::Release);
            }
            core::hint::spin_loop();
        }
    }
}

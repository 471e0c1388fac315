//! `PyMutex`. Extensions may share one, so wherever the interpreter has these functions, even in a
//! later version, they are used. Elsewhere a thread that waits polls, and lets go of the GIL.

use core::ffi::c_int;
use core::sync::atomic::{AtomicU8, Ordering};

use pyo3_ffi::{self as ffi, PyThreadState};

use crate::runtime::{Runtime, native};

/// One byte, which starts as 0.
pub struct PyMutex(AtomicU8);

const LOCKED: u8 = 1;
/// Keeps a thread that has just unlocked the mutex from taking it again at once.
const WANTED: u8 = 2;

/// Locks a mutex. Needs no GIL, and releases it while it waits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMutex_Lock(mutex: *mut PyMutex) {
    // SAFETY: the caller passes a mutex.
    let PyMutex(bits) = unsafe { &*mutex };
    let take =
        |from| bits.compare_exchange(from, LOCKED, Ordering::Acquire, Ordering::Relaxed).is_ok();
    if take(0) {
        return;
    }
    if let Some(native) = native!(PyMutex_Lock: fn(*mut PyMutex)).found() {
        // SAFETY: the caller's own argument.
        return unsafe { native(mutex) };
    }
    // SAFETY: this thread has the GIL.
    let state = holds_gil().then(|| unsafe { ffi::PyEval_SaveThread() });
    loop {
        bits.fetch_or(WANTED, Ordering::Relaxed);
        pause();
        if take(WANTED) {
            break;
        }
    }
    if let Some(state) = state {
        // SAFETY: the state is the one that this thread gave up.
        unsafe { ffi::PyEval_RestoreThread(state) };
    }
}

/// Unlocks a mutex, or ends the process if it is not locked. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMutex_Unlock(mutex: *mut PyMutex) {
    // SAFETY: the caller passes a mutex.
    unsafe {
        match native!(PyMutex_Unlock: fn(*mut PyMutex)).found() {
            Some(native) => native(mutex),
            None if (*mutex).0.fetch_and(!LOCKED, Ordering::Release) & LOCKED != 0 => {}
            None => ffi::Py_FatalError(c"PyMutex_Unlock: the mutex is not locked".as_ptr()),
        }
    }
}

/// Returns 1 if some thread has locked the mutex, and else 0. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMutex_IsLocked(mutex: *mut PyMutex) -> c_int {
    // SAFETY: the caller passes a mutex.
    (unsafe { (*mutex).0.load(Ordering::SeqCst) } & LOCKED).into()
}

fn holds_gil() -> bool {
    if Runtime::load().is_some_and(|runtime| runtime.version.has_local_thread_states()) {
        // SAFETY: the call returns NULL in a thread that has no state.
        return !unsafe { ffi::PyThreadState_GetDict() }.is_null();
    }
    let holder = native!(_PyThreadState_UncheckedGet: fn() -> *mut PyThreadState).found();
    // SAFETY: neither call needs the GIL, and the states are only compared.
    holder.is_some_and(|holder| unsafe {
        let own = ffi::PyGILState_GetThisThreadState();
        !own.is_null() && own == holder()
    })
}

#[cfg(unix)]
fn pause() {
    // SAFETY: the call has no preconditions.
    unsafe { libc::usleep(50) };
}

#[cfg(windows)]
fn pause() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn Sleep(milliseconds: u32);
    }
    // SAFETY: the call has no preconditions.
    unsafe { Sleep(1) };
}

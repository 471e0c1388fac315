//! The trashcan, which puts objects aside so that freeing a long chain of them needs little stack.
//! Before 3.14 it is macros, which differ by version.

use core::ffi::{c_int, c_void};

use pyo3_ffi::{self as ffi, PyObject, PyThreadState, destructor};

use crate::exports::arguments::quiet;
use crate::runtime::fields::{TRASH_LEVELS, ThreadState, ThreadState313};
use crate::runtime::{Obj, Runtime, native};
use crate::slots::Id;
use crate::types::inspect::slot;

type Thread = *mut PyThreadState;

const PUT_ASIDE: c_int = -1;
const NOT_COUNTED: c_int = 0;
const COUNTED: c_int = 1;

/// `Py_TRASHCAN_BEGIN`. Returns -1 if the object was put aside, to be given to `dealloc` again
/// later. Otherwise the caller frees it, and then calls `slotshim_trash_end` if the result was 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_trash_begin(obj: *mut PyObject, dealloc: destructor) -> c_int {
    // SAFETY: the caller passes an object that it is freeing.
    let class = unsafe { quiet(obj) }.and_then(|object| object.class());
    let Some(class) = class.filter(|it| !it.runtime().version.has_automatic_trashcan()) else {
        return NOT_COUNTED;
    };
    // A subclass's function has started on the object, so it is too late to put that aside.
    if slot::get(class, Id::tp_dealloc) != dealloc as *mut c_void {
        return NOT_COUNTED;
    }
    // SAFETY: the GIL is held, the object is untracked, and each branch is for its version.
    let is_aside = unsafe {
        let thread = ffi::PyThreadState_Get();
        if class.runtime().version.has_recursion_trashcan() {
            begin_on_3_13(thread, obj)
        } else if let Some(begin) = native!(_PyTrash_begin: fn(Thread, Obj) -> c_int).found() {
            begin(thread, obj) != 0
        } else if !class.runtime().version.has_trash_functions() {
            begin_on_3_8(thread.cast(), obj)
        } else {
            return NOT_COUNTED;
        }
    };
    if is_aside { PUT_ASIDE } else { COUNTED }
}

/// `Py_TRASHCAN_END`: frees the objects that were put aside, if the stack is now shallow enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_trash_end() {
    // SAFETY: the GIL is held, and each branch undoes the same one of `slotshim_trash_begin`.
    unsafe {
        let thread = ffi::PyThreadState_Get();
        if Runtime::loaded().is_some_and(|runtime| runtime.version.has_recursion_trashcan()) {
            end_on_3_13(thread);
        } else if let Some(end) = native!(_PyTrash_end: fn(Thread)).found() {
            end(thread);
        } else {
            end_on_3_8(thread.cast());
        }
    }
}

/// # Safety
/// For this and the three functions below: the version is the one named, `thread` is the current
/// state, and `obj` is an untracked object without references.
unsafe fn begin_on_3_8(thread: *mut ThreadState, obj: Obj) -> bool {
    let deposit = native!(_PyTrash_thread_deposit_object: fn(Obj)).found();
    // SAFETY: the caller's promise.
    unsafe {
        let deposit = deposit.filter(|_| (*thread).trash_delete_nesting >= TRASH_LEVELS);
        (*thread).trash_delete_nesting += c_int::from(deposit.is_none());
        deposit.map(|deposit| deposit(obj)).is_some()
    }
}

unsafe fn end_on_3_8(thread: *mut ThreadState) {
    // SAFETY: the caller's promise.
    unsafe {
        (*thread).trash_delete_nesting -= 1;
        if (*thread).trash_delete_nesting <= 0 && !(*thread).trash_delete_later.is_null() {
            native!(_PyTrash_thread_destroy_chain: fn()).found().inspect(|destroy| destroy());
        }
    }
}

unsafe fn begin_on_3_13(thread: Thread, obj: Obj) -> bool {
    let deposit = native!(_PyTrash_thread_deposit_object: fn(Thread, Obj)).found();
    let state = thread.cast::<ThreadState313>();
    // SAFETY: the caller's promise.
    unsafe {
        let deposit = deposit.filter(|_| (*state).c_recursion_remaining <= TRASH_LEVELS);
        (*state).c_recursion_remaining -= c_int::from(deposit.is_none());
        deposit.map(|deposit| deposit(thread, obj)).is_some()
    }
}

unsafe fn end_on_3_13(thread: Thread) {
    let state = thread.cast::<ThreadState313>();
    // SAFETY: the caller's promise.
    unsafe {
        (*state).c_recursion_remaining += 1;
        if (*state).c_recursion_remaining > 2 * TRASH_LEVELS && !(*state).delete_later.is_null() {
            native!(_PyTrash_thread_destroy_chain: fn(Thread)).found().inspect(|it| it(thread));
        }
    }
}

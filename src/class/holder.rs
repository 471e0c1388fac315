//! The Python object that holds one Rust value. Its instance owns a reference to it, and so does
//! each borrow, which is why nothing that happens to the instance can free a borrowed value.

use core::ffi::{c_int, c_void};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::panic::AssertUnwindSafe;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::panic::catch_unwind;
use std::sync::{RwLock, TryLockError, TryLockResult};

use pyo3::prelude::*;
use pyo3::types::PyType;

use super::data::ClassData;
use super::slots::{make_class, pointer};
use super::tokens::Tokens;
use super::traverse::{Traverse, Visit};
use super::{interpreter, nesting, unraisable};
use crate::ffi::{self, PyObject};

/// A holder's type data. Python can make a holder that is all zeros, so that must be valid.
struct Room<T> {
    is_filled: bool,
    content: MaybeUninit<Content<T>>,
}

struct Content<T> {
    /// `None` once `finalize` has dropped the value. The lock counts borrows; nobody waits for it.
    value: RwLock<Option<T>>,
    is_finalized: AtomicBool,
    has_reported_panic: AtomicBool,
}

/// A reference to a filled holder of a `T`.
pub struct Holder<'py, T>(Bound<'py, PyAny>, PhantomData<fn(T) -> T>);

impl<'py, T: ClassData> Holder<'py, T> {
    pub fn new(py: Python<'py>, value: T) -> PyResult<Self> {
        let class = class::<T>(py)?;
        // SAFETY: the call returns a new reference to a zeroed instance, or NULL.
        let object = unsafe {
            Bound::from_owned_ptr_or_err(py, ffi::PyType_GenericAlloc(class.as_type_ptr(), 0))
        }?;
        let content = MaybeUninit::new(Content {
            value: RwLock::new(Some(value)),
            is_finalized: AtomicBool::new(false),
            has_reported_panic: AtomicBool::new(false),
        });
        // SAFETY: this is a holder of a `T`, and no code that could find it has run yet.
        unsafe { room::<T>(object.as_ptr()).write(Room { is_filled: true, content }) };
        Ok(Self(object, PhantomData))
    }

    /// Returns `None` unless the object is a filled holder. `tokens` are those of `T`.
    pub fn cast(object: Bound<'py, PyAny>, tokens: &'static Tokens) -> Option<Self> {
        // SAFETY: the object's class is live.
        let token = unsafe { ffi::PyType_GetSlot(object.get_type_ptr(), ffi::Py_tp_token) };
        let is_holder = token == tokens.holder();
        // SAFETY: the object has the class of the holders of a `T`.
        let is_filled = is_holder && unsafe { content::<T>(object.as_ptr()) }.is_some();
        is_filled.then_some(Self(object, PhantomData))
    }

    pub fn into_ptr(self) -> *mut PyObject {
        self.0.into_ptr()
    }

    /// # Safety
    /// The result is not used after `self` is dropped.
    pub unsafe fn value(&self) -> &'py RwLock<Option<T>> {
        // SAFETY: the holder is filled, and its content stays in place until it is freed.
        unsafe { &(*room::<T>(self.0.as_ptr())).content.assume_init_ref().value }
    }
}

/// The guard, unless the value is borrowed. As with a `RefCell`, a panic leaves the value usable.
pub fn unless_borrowed<G>(attempt: TryLockResult<G>) -> Option<G> {
    match attempt {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

fn class<T: ClassData>(py: Python<'_>) -> PyResult<Bound<'_, PyType>> {
    let token = Tokens::of::<T>().holder();
    let make = || {
        // Type data is aligned at least for a pointer. A stricter `T` needs room to move up.
        let padding = align_of::<Room<T>>().saturating_sub(align_of::<usize>());
        let size = isize::try_from(size_of::<Room<T>>() + padding)?;
        let slots = vec![
            ffi::PySlot_SIZE(ffi::Py_tp_extra_basicsize, size),
            pointer(ffi::Py_tp_token, token),
            pointer(ffi::Py_tp_traverse, traverse::<T> as *const c_void),
            pointer(ffi::Py_tp_finalize, finalize::<T> as *const c_void),
            pointer(ffi::Py_tp_dealloc, dealloc::<T> as *const c_void),
        ];
        let flags = ffi::Py_TPFLAGS_HAVE_GC
            | ffi::Py_TPFLAGS_IMMUTABLETYPE
            | ffi::Py_TPFLAGS_DISALLOW_INSTANTIATION;
        // SAFETY: each function has its slot's type.
        let class = unsafe { make_class(py, c"slotshim.RustData", flags, slots) }?;
        if py.version_info() < (3, 10) {
            hide_finalizer(&class)?;
        }
        Ok(class)
    };
    interpreter::own_class(py, token, make)
}

/// 3.9 lets Python code assign `__del__` of any heap class. Without this attribute, nothing can put
/// `finalize` back afterwards, so `traverse` is sure to notice.
fn hide_finalizer(class: &Bound<'_, PyType>) -> PyResult<()> {
    let name = pyo3::intern!(class.py(), "__del__");
    // SAFETY: both are live. Unlike `delattr`, this changes the class's dict and not its slots.
    if unsafe { ffi::PyObject_GenericSetAttr(class.as_ptr(), name.as_ptr(), null_mut()) } < 0 {
        return Err(PyErr::fetch(class.py()));
    }
    // SAFETY: the class is live.
    unsafe { ffi::PyType_Modified(class.as_type_ptr()) };
    Ok(())
}

/// # Safety
/// `holder` is a holder of a `T`. The same holds for every function below.
unsafe fn room<T>(holder: *mut PyObject) -> *mut Room<T> {
    // SAFETY: a holder's class has no subclasses, so it is the class that reserved the data.
    let start = unsafe { ffi::PyObject_GetTypeData_DuringGC(holder, ffi::Py_TYPE(holder)) };
    start.map_addr(|address| address.next_multiple_of(align_of::<Room<T>>())).cast()
}

unsafe fn content<'a, T>(holder: *mut PyObject) -> Option<&'a Content<T>> {
    // SAFETY: the room is all zeros, or `Holder::new` has filled it.
    unsafe {
        let room = &*room::<T>(holder);
        room.is_filled.then(|| room.content.assume_init_ref())
    }
}

impl<T: ClassData> Content<T> {
    /// Reports the value's references. The collector takes those that it is not told of to be in
    /// use, which is right for a value that is borrowed mutably or has outlived `finalize`.
    fn report(&self, mut visit: Visit) -> c_int {
        if self.is_finalized.load(Relaxed) {
            return 0;
        }
        let Some(value) = unless_borrowed(self.value.try_read()) else { return 0 };
        let report = AssertUnwindSafe(|| value.traverse(&mut visit));
        match catch_unwind(report) {
            Ok(()) => {}
            // Dropping the payload here could release a Python object.
            Err(again) if self.has_reported_panic.swap(true, Relaxed) => core::mem::forget(again),
            Err(payload) => unraisable::report_later(payload),
        }
        visit.status
    }

    fn has_references(&self) -> bool {
        extern "C" fn stop(_: *mut PyObject, _: *mut c_void) -> c_int {
            1
        }
        // SAFETY: `stop` ignores its arguments.
        self.report(unsafe { Visit::new(stop, null_mut()) }) != 0
    }
}

unsafe extern "C" fn traverse<T: ClassData>(
    holder: *mut PyObject,
    visit: ffi::visitproc,
    argument: *mut c_void,
) -> c_int {
    // SAFETY: these are the arguments of a `tp_traverse`, and a holder owns a reference to its class.
    unsafe {
        let class = ffi::Py_TYPE(holder);
        // Without `finalize`, the collector must take the value's references to be in use.
        let is_intact =
            ffi::PyType_GetSlot(class, ffi::Py_tp_finalize) == finalize::<T> as *mut c_void;
        match visit(class.cast(), argument) {
            0 if is_intact => {
                content::<T>(holder).map_or(0, |it| it.report(Visit::new(visit, argument)))
            }
            status => status,
        }
    }
}

/// Breaks a cycle, in place of `tp_clear`. By the time of `tp_clear`, the collector may have emptied
/// a function that the value holds, and a `Drop` that called it would crash.
#[inline(never)] // Copies of it would have other addresses.
unsafe extern "C" fn finalize<T: ClassData>(holder: *mut PyObject) {
    // SAFETY: the interpreter passes a live instance of this slot's class.
    let Some(content) = (unsafe { content::<T>(holder) }) else { return };
    // A value without references is in no cycle, and stays for the other `__del__` methods.
    let has_references = content.has_references();
    content.is_finalized.store(true, Relaxed);
    if has_references {
        let value = unless_borrowed(content.value.try_write()).and_then(|mut value| value.take());
        // SAFETY: a finalizer may run Python code.
        unsafe { unraisable::run(|| drop(value)) };
    }
}

unsafe extern "C" fn dealloc<T: ClassData>(holder: *mut PyObject) {
    // SAFETY: no reference to the holder is left, and once it is untracked nothing can find it.
    unsafe {
        ffi::PyObject_GC_UnTrack(holder.cast());
        nesting::free_in_turn(holder, free::<T>);
    }
}

unsafe fn free<T: ClassData>(holder: *mut PyObject) {
    // SAFETY: nothing else can find the holder, and a destructor may run Python code.
    unsafe {
        let room = &mut *room::<T>(holder);
        if room.is_filled {
            unraisable::run(|| room.content.assume_init_drop());
        }
    }
    // SAFETY: `PyType_GenericAlloc` made the holder, with a reference to its class.
    unsafe {
        let class = ffi::Py_TYPE(holder);
        ffi::PyObject_GC_Del(holder.cast());
        ffi::Py_DecRef(class.cast());
    }
}

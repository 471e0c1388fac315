//! Object headers in memory that an extension laid out without knowing the interpreter.

use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

use pyo3_ffi::{PyMemberDef, PyObject, PyTypeObject};

use super::class::Class;
use super::error::{Result, raise};
use super::state::Runtime;

const WORD: usize = size_of::<usize>();

/// Without the GIL, `ob_mutex` is the third byte of a header's second word.
const LOCK_BITS: usize = usize::from_le(0xFF_0000);

/// Raises `ImportError` unless the interpreter's header fits the extension's `sizeof(PyObject)`.
pub fn check_room(runtime: &Runtime, room: usize) -> Result {
    let size = runtime.offsets.object_size;
    if size <= room {
        return Ok(());
    }
    Err(raise!(
        Import,
        "this CPython's object header has {size} bytes, but this extension reserves only {room}; \
         rebuild the extension for this version"
    ))
}

/// Whether a class of the reserved size has a field after all. Its size was then computed.
pub fn has_members_in_room(runtime: &Runtime, members: &[PyMemberDef]) -> bool {
    members.iter().any(|member| member.offset >= runtime.offsets.object_size as isize)
}

/// Copies each word of `size` bytes whose place is still zero. Threads may do so at once, and none
/// undoes what has been written since.
///
/// # Safety
/// Both pointers are aligned, and valid for that size.
pub unsafe fn fill(target: *mut usize, source: *const usize, size: usize) {
    for index in 0..size / WORD {
        // SAFETY: the caller's promise.
        let (place, word) =
            unsafe { (AtomicUsize::from_ptr(target.add(index)), source.add(index).read()) };
        let _ = place.compare_exchange(0, word, Ordering::AcqRel, Ordering::Acquire);
    }
}

/// Does what `PyObject_HEAD_INIT(NULL)` does. Any static object has that header, but for the type.
///
/// # Safety
/// `object` starts with a header's worth of memory, which is zero or has been filled before.
pub unsafe fn make_static(runtime: &Runtime, object: *mut PyObject) {
    let (model, typed) = (Class::object(runtime), type_offset(runtime));
    for offset in (0..runtime.offsets.object_size).step_by(WORD).filter(|&at| Some(at) != typed) {
        // SAFETY: the word is within the header.
        let mut word = unsafe { *model.at::<usize>(offset) };
        if runtime.version.free_threaded && offset == WORD {
            word &= !LOCK_BITS;
        }
        // SAFETY: as above.
        unsafe { fill(object.byte_add(offset).cast(), &raw const word, WORD) };
    }
}

/// `Py_SET_TYPE`.
///
/// # Safety
/// `object` starts with a header, and `class` suits the object.
pub unsafe fn set_type(runtime: &Runtime, object: *mut PyObject, class: *mut PyTypeObject) {
    let Some(offset) = type_offset(runtime) else {
        // SAFETY: the call takes a C string. The macro has no way to fail.
        unsafe {
            pyo3_ffi::Py_FatalError(
                c"Py_SET_TYPE: slotshim cannot find ob_type on this CPython".as_ptr(),
            )
        }
    };
    // SAFETY: the word is within the header.
    unsafe { AtomicPtr::from_ptr(object.byte_add(offset).cast()) }.store(class, Ordering::Relaxed);
}

/// Where a header has the object's class. It is where `object` has `type`.
fn type_offset(runtime: &Runtime) -> Option<usize> {
    let (model, class) = (Class::object(runtime), Class::type_(runtime).as_ptr::<PyTypeObject>());
    // SAFETY: each word is within the header.
    let holds_class = |&offset: &usize| unsafe { *model.at::<*mut PyTypeObject>(offset) } == class;
    (0..runtime.offsets.object_size / WORD).rev().map(|word| word * WORD).find(holds_class)
}

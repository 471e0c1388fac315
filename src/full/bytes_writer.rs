//! `PyBytesWriter`. On 3.15 a writer is the interpreter's own, and else it is a `bytes` object with
//! room to spare.

use core::ffi::{c_int, c_void};
use core::ptr::{null, null_mut};

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use super::bytes::resized;
use super::forward::forward;
use super::text_writer::bytes_of;
use crate::exports::arguments::{new_reference, pointer, status};
use crate::runtime::{Obj, Owned, Result, Runtime, no_memory, raise};

pub struct PyBytesWriter {
    /// It is never empty: that object is shared, and its address may not be written to.
    bytes: Owned,
    size: isize,
    capacity: isize,
}

type Writer = *mut PyBytesWriter;

impl PyBytesWriter {
    fn new(size: isize) -> Result<Self> {
        let capacity = size.max(64);
        // SAFETY: the caller has loaded the runtime.
        let bytes = unsafe { Owned::new(ffi::PyBytes_FromStringAndSize(null(), capacity)) }?;
        let mut writer = Self { bytes, size: 0, capacity };
        writer.resize(size).map(|()| writer)
    }

    fn data(&self) -> *mut c_void {
        // SAFETY: the object is `bytes`.
        unsafe { ffi::PyBytes_AsString(self.bytes.as_ptr()) }.cast()
    }

    fn resize(&mut self, size: isize) -> Result {
        if size < 0 {
            return Err(raise!(Value, "size must not be negative"));
        }
        if size > self.capacity {
            let capacity = size.max(self.capacity.saturating_mul(2));
            // SAFETY: the object is `bytes`. The second reference keeps it if this fails.
            self.bytes = unsafe { resized(self.bytes.object().to_owned(), capacity) }?;
            self.capacity = capacity;
        }
        self.size = size;
        Ok(())
    }

    fn grow(&mut self, count: isize) -> Result {
        self.resize(self.size.checked_add(count).ok_or_else(no_memory)?)
    }

    fn finish(self, size: isize) -> Result<Owned> {
        if !(0..=self.size).contains(&size) {
            return Err(raise!(Value, "the end size or pointer is outside the writer's buffer"));
        }
        // SAFETY: the object is `bytes`, and the size is not negative.
        unsafe { resized(self.bytes, size) }
    }
}

/// Frees a writer's block, and returns what it held.
///
/// # Safety
/// `writer` is from `PyBytesWriter_Create`, and is not used again.
unsafe fn take(writer: Writer) -> PyBytesWriter {
    // SAFETY: the caller's promise.
    unsafe {
        let content = writer.read();
        ffi::PyMem_Free(writer.cast());
        content
    }
}

/// Starts a `bytes` object of `size` bytes, which the caller writes.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_PyBytesWriter_Create(size: Py_ssize_t) -> *mut PyBytesWriter {
    // SAFETY: the function checks the size.
    unsafe { forward!(PyBytesWriter_Create(size: isize) -> Writer) };
    pointer(|| {
        Runtime::require()?;
        let content = PyBytesWriter::new(size)?;
        // SAFETY: the GIL is held.
        let writer: Writer = unsafe { ffi::PyMem_Calloc(1, size_of::<PyBytesWriter>()) }.cast();
        if writer.is_null() {
            return Err(no_memory());
        }
        // SAFETY: the block has the room.
        unsafe { writer.write(content) };
        Ok(writer)
    })
}

/// Frees a writer, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_Discard(writer: *mut PyBytesWriter) {
    // SAFETY: the caller passes NULL or a writer.
    unsafe {
        forward!(PyBytesWriter_Discard(writer: Writer));
        drop((!writer.is_null()).then(|| take(writer)));
    }
}

/// Returns the `bytes` object. Frees the writer, even on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_Finish(
    writer: *mut PyBytesWriter,
) -> *mut PyObject {
    // SAFETY: the caller passes a writer.
    unsafe { slotshim_PyBytesWriter_FinishWithSize(writer, slotshim_PyBytesWriter_GetSize(writer)) }
}

/// The same, for the first `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_FinishWithSize(
    writer: *mut PyBytesWriter,
    size: Py_ssize_t,
) -> *mut PyObject {
    // SAFETY: the caller passes a writer.
    unsafe {
        forward!(PyBytesWriter_FinishWithSize(writer: Writer, size: isize) -> Obj);
        new_reference(|| take(writer).finish(size))
    }
}

/// The same, for the bytes before `end`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_FinishWithPointer(
    writer: *mut PyBytesWriter,
    end: *mut c_void,
) -> *mut PyObject {
    // SAFETY: the caller passes a writer.
    let writer = unsafe {
        forward!(PyBytesWriter_FinishWithPointer(writer: Writer, end: *mut c_void) -> Obj);
        take(writer)
    };
    let size = end.addr().wrapping_sub(writer.data().addr());
    new_reference(|| writer.finish(size as isize))
}

/// Returns the start of the bytes, which is valid until the writer's size changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_GetData(writer: *mut PyBytesWriter) -> *mut c_void {
    // SAFETY: the caller passes a writer.
    unsafe {
        forward!(PyBytesWriter_GetData(writer: Writer) -> *mut c_void);
        (*writer).data()
    }
}

/// Returns the number of bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_GetSize(writer: *mut PyBytesWriter) -> Py_ssize_t {
    // SAFETY: the caller passes a writer.
    unsafe {
        forward!(PyBytesWriter_GetSize(writer: Writer) -> isize);
        (*writer).size
    }
}

/// Sets the number of bytes, and leaves the new ones for the caller to write. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_Resize(
    writer: *mut PyBytesWriter,
    size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes a writer.
    unsafe {
        forward!(PyBytesWriter_Resize(writer: Writer, size: isize) -> c_int);
        status(|| (*writer).resize(size))
    }
}

/// The same, by `count` more bytes, which may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_Grow(
    writer: *mut PyBytesWriter,
    count: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes a writer.
    unsafe {
        forward!(PyBytesWriter_Grow(writer: Writer, count: isize) -> c_int);
        status(|| (*writer).grow(count))
    }
}

/// The same, but returns the place to which the byte at `place` has moved, or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_GrowAndUpdatePointer(
    writer: *mut PyBytesWriter,
    count: Py_ssize_t,
    place: *mut c_void,
) -> *mut c_void {
    // SAFETY: the caller passes a writer.
    let data = || unsafe { slotshim_PyBytesWriter_GetData(writer) };
    let offset = place.addr().wrapping_sub(data().addr());
    // SAFETY: as above.
    let has_grown = unsafe { slotshim_PyBytesWriter_Grow(writer, count) } == 0;
    if has_grown { data().wrapping_byte_add(offset) } else { null_mut() }
}

/// Appends `size` bytes, or for -1 a C string. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBytesWriter_WriteBytes(
    writer: *mut PyBytesWriter,
    data: *const c_void,
    size: Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes a writer, and such bytes.
    let (writer, bytes) = unsafe {
        forward!(PyBytesWriter_WriteBytes(writer: Writer, data: *const c_void, size: isize) -> c_int);
        (&mut *writer, bytes_of(data, size))
    };
    status(|| {
        let start = writer.size;
        writer.grow(bytes.len() as isize)?;
        // SAFETY: the writer has just made room for them there.
        unsafe { writer.data().byte_offset(start).copy_from(bytes.as_ptr().cast(), bytes.len()) };
        Ok(())
    })
}

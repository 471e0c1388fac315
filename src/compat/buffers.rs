//! The buffer protocol. 3.8 exports nearly all of it, outside its stable ABI.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, Py_buffer, Py_ssize_t, PyObject};

use super::forward::jump;
use crate::exports::arguments::{Function, quiet};
use crate::runtime::{Obj, Owned, Result, Runtime, interpreter, missing, native, raise};
use crate::slots::Id;
use crate::types::inspect::slot;

type View = *const Py_buffer;

/// Returns 1 if the object's class exports buffers, and else 0. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_CheckBuffer(obj: *mut PyObject) -> c_int {
    let function = native!(PyObject_CheckBuffer: fn(Obj) -> c_int).found().unwrap_or(has_slot);
    // SAFETY: the caller's own argument.
    unsafe { function(obj) }
}

unsafe extern "C" fn has_slot(obj: Obj) -> c_int {
    // SAFETY: the caller passes an object or NULL.
    let class = unsafe { quiet(obj) }.and_then(|object| object.class());
    class.is_some_and(|class| !slot::get(class, Id::bf_getbuffer).is_null()).into()
}

/// These two look like requests, and versions before 3.13 take them for such.
fn is_access_mode(flags: c_int) -> bool {
    flags == ffi::PyBUF_READ || flags == ffi::PyBUF_WRITE
}

#[cold]
#[inline(never)]
fn refuse_access_mode() -> c_int {
    raise!(
        System,
        "PyBUF_READ and PyBUF_WRITE are not buffer requests; use PyBUF_SIMPLE or PyBUF_WRITABLE"
    );
    -1
}

/// Fills `view` with the buffer of `obj`, as `flags` request it. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_GetBuffer(
    obj: *mut PyObject,
    view: *mut Py_buffer,
    flags: c_int,
) -> c_int {
    if is_access_mode(flags) {
        return refuse_access_mode();
    }
    // SAFETY: the caller's own arguments.
    unsafe {
        jump!(
            PyObject_GetBuffer(obj: Obj, view: *mut Py_buffer, flags: c_int) -> c_int,
            else refuse
        )
    }
}

unsafe extern "C" fn refuse(_: Obj, _: *mut Py_buffer, _: c_int) -> c_int {
    missing(c"PyObject_GetBuffer");
    -1
}

/// Releases a buffer. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_Release(view: *mut Py_buffer) {
    unsafe extern "C" fn do_nothing(_: *mut Py_buffer) {}
    // SAFETY: the caller's own argument.
    unsafe { jump!(PyBuffer_Release(view: *mut Py_buffer), else do_nothing) }
}

/// Describes `len` bytes at `buf` in `view`, for `exporter`, which may be NULL. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_FillInfo(
    view: *mut Py_buffer,
    exporter: *mut PyObject,
    buf: *mut c_void,
    len: Py_ssize_t,
    readonly: c_int,
    flags: c_int,
) -> c_int {
    // The interpreter reports a NULL view, which comes first.
    if is_access_mode(flags) && !view.is_null() {
        return refuse_access_mode();
    }
    let native = native!(
        PyBuffer_FillInfo: fn(*mut Py_buffer, Obj, *mut c_void, isize, c_int, c_int) -> c_int
    )
    .require();
    // SAFETY: the caller's own arguments.
    native.map_or(-1, |native| unsafe { native(view, exporter, buf, len, readonly, flags) })
}

/// Returns the address of the item that has one index for each dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_GetPointer(
    view: *const Py_buffer,
    indices: *const Py_ssize_t,
) -> *mut c_void {
    let native = native!(PyBuffer_GetPointer: fn(View, *const isize) -> *mut c_void).found();
    // SAFETY: the caller's own arguments.
    native.map_or(null_mut(), |native| unsafe { native(view, indices) })
}

/// Returns 1 if the items are contiguous in the order 'C', 'F' or 'A' (either), and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_IsContiguous(
    view: *const Py_buffer,
    order: c_char,
) -> c_int {
    let native = native!(PyBuffer_IsContiguous: fn(View, c_char) -> c_int).found();
    // SAFETY: the caller's own arguments.
    native.map_or(0, |native| unsafe { native(view, order) })
}

/// Stores the strides of a contiguous array of that shape, in the order 'F' or else 'C'.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_FillContiguousStrides(
    ndims: c_int,
    shape: *mut Py_ssize_t,
    strides: *mut Py_ssize_t,
    itemsize: c_int,
    order: c_char,
) {
    if let Some(native) =
        native!(PyBuffer_FillContiguousStrides: fn(c_int, *mut isize, *mut isize, c_int, c_char))
            .found()
    {
        // SAFETY: the caller's own arguments.
        unsafe { native(ndims, shape, strides, itemsize, order) }
    }
}

/// Copies the `len` bytes of a buffer to `buf`, in that order. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_ToContiguous(
    buf: *mut c_void,
    view: *const Py_buffer,
    len: Py_ssize_t,
    order: c_char,
) -> c_int {
    let native =
        native!(PyBuffer_ToContiguous: fn(*mut c_void, View, isize, c_char) -> c_int).require();
    // SAFETY: the caller's own arguments.
    native.map_or(-1, |native| unsafe { native(buf, view, len, order) })
}

/// Copies up to `len` bytes, which are in that order, from `buf` into a buffer. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_FromContiguous(
    view: *const Py_buffer,
    buf: *const c_void,
    len: Py_ssize_t,
    order: c_char,
) -> c_int {
    let native =
        native!(PyBuffer_FromContiguous: fn(View, *const c_void, isize, c_char) -> c_int).require();
    // SAFETY: the caller's own arguments.
    native.map_or(-1, |native| unsafe { native(view, buf, len, order) })
}

/// Copies the buffer of `src` into that of `dest`. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_CopyData(
    dest: *mut PyObject,
    src: *mut PyObject,
) -> c_int {
    let native = native!(PyObject_CopyData: fn(Obj, Obj) -> c_int).require();
    // SAFETY: the caller's own arguments.
    native.map_or(-1, |native| unsafe { native(dest, src) })
}

/// Makes a `memoryview` of the memory that `view` describes, which must outlive it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMemoryView_FromBuffer(view: *const Py_buffer) -> *mut PyObject {
    let native = native!(PyMemoryView_FromBuffer: fn(View) -> Obj).require();
    // SAFETY: the caller's own argument.
    native.map_or(null_mut(), |native| unsafe { native(view) })
}

/// Returns the size of an item that has a format of the `struct` module, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyBuffer_SizeFromFormat(format: *const c_char) -> Py_ssize_t {
    let size = || -> Result<isize> {
        Function("PyBuffer_SizeFromFormat").given(format.cast_mut())?;
        if let Some(native) = native!(PyBuffer_SizeFromFormat: fn(*const c_char) -> isize).found() {
            // SAFETY: the caller's own argument.
            return Ok(unsafe { native(format) });
        }
        let calcsize =
            interpreter::import(Runtime::require()?, c"struct")?.attribute(c"calcsize")?;
        // SAFETY: `format` is a C string, and the first call returns a new reference.
        unsafe {
            let size =
                Owned::new(ffi::PyObject_CallFunction(calcsize.as_ptr(), c"s".as_ptr(), format))?;
            Ok(ffi::PyLong_AsSsize_t(size.as_ptr()))
        }
    };
    size().unwrap_or(-1)
}

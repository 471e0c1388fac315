//! An `int` of any size as bytes, in two's complement.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use libc::size_t;
use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use super::fallback::{argument, private};
use crate::runtime::flags::LONG_SUBCLASS;
use crate::runtime::{Obj, Object, Owned, Raised, Result, errors_aside, native, raise};

/// The `Py_ASNATIVEBYTES_*` flags.
#[derive(Clone, Copy)]
struct Flags(c_int);

impl Flags {
    const DEFAULTS: c_int = -1;
    const LITTLE_ENDIAN: c_int = 1;
    const NATIVE_ENDIAN: c_int = 2;
    const UNSIGNED_BUFFER: c_int = 4;
    const REJECT_NEGATIVE: c_int = 8;
    const ALLOW_INDEX: c_int = 16;

    fn has(self, flag: c_int) -> bool {
        self.0 != Self::DEFAULTS && self.0 & flag != 0
    }

    fn is_little_endian(self) -> bool {
        if self.0 == Self::DEFAULTS || self.has(Self::NATIVE_ENDIAN) {
            return cfg!(target_endian = "little");
        }
        self.has(Self::LITTLE_ENDIAN)
    }

    /// Whether a positive number may fill the place of the sign bit when it is written.
    fn needs_no_sign_bit(self) -> bool {
        self.0 == Self::DEFAULTS || self.has(Self::UNSIGNED_BUFFER)
    }
}

/// Writes the lowest `size` bytes of an `int`. Returns a size that would hold all of it, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLong_AsNativeBytes(
    obj: *mut PyObject,
    buffer: *mut c_void,
    size: Py_ssize_t,
    flags: c_int,
) -> Py_ssize_t {
    let native = native!(PyLong_AsNativeBytes: fn(Obj, *mut c_void, isize, c_int) -> isize).found();
    if let Some(native) = native {
        // SAFETY: the caller's own arguments.
        return unsafe { native(obj, buffer, size, flags) };
    }
    let write = || {
        let size =
            usize::try_from(size).map_err(|_| raise!(System, "size must not be negative"))?;
        // SAFETY: the caller passes an object or NULL.
        let int = as_int(unsafe { argument(obj) }?, Flags(flags))?;
        // SAFETY: the caller passes room for that many bytes.
        unsafe { write_bytes(int.object(), buffer.cast(), size, Flags(flags)) }
    };
    write().map_or(-1, |needed| needed as Py_ssize_t)
}

fn as_int(object: Object, flags: Flags) -> Result<Owned> {
    if object.is(LONG_SUBCLASS) {
        Ok(object.to_owned())
    } else if flags.has(Flags::ALLOW_INDEX) {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Owned::new(ffi::PyNumber_Index(object.as_ptr())) }
    } else {
        Err(raise!(Type, "expected an int, not {}", object.class_name()))
    }
}

/// # Safety
/// `int` is an `int`, and `buffer` has room for `size` bytes.
unsafe fn write_bytes(int: Object, buffer: *mut u8, size: usize, flags: Flags) -> Result<usize> {
    let sign = private(native!(_PyLong_Sign: fn(Obj) -> c_int).require())?;
    let count_bits = private(native!(_PyLong_NumBits: fn(Obj) -> size_t).require())?;
    // 3.13 adds a parameter, and is the first to have the public function.
    let write =
        native!(_PyLong_AsByteArray: fn(Obj, *mut u8, size_t, c_int, c_int) -> c_int).require();
    let write = private(write)?;
    // SAFETY: the object is an `int`.
    let (is_negative, bits) = unsafe { (sign(int.as_ptr()) < 0, count_bits(int.as_ptr())) };
    if bits == size_t::MAX {
        return Err(Raised);
    }
    if is_negative && flags.has(Flags::REJECT_NEGATIVE) {
        return Err(raise!(Value, "a negative int is not allowed here"));
    }
    let order = flags.is_little_endian().into();
    // A number that is too large raises, but still fills the buffer.
    // SAFETY: the caller's promises.
    let write = || unsafe { write(int.as_ptr(), buffer, size, order, 1) };
    let is_cut = size > 0 && errors_aside(write) < 0;
    let fills_exactly = !is_negative && bits == size.saturating_mul(8);
    let fits = size > 0 && (!is_cut || fills_exactly && flags.needs_no_sign_bit());
    Ok(size_to_report(bits, size, fits, fills_exactly))
}

/// Any sufficient size is a correct answer. This is the one that 3.15 gives, which treats a number
/// of one digit as a machine word.
fn size_to_report(bits: usize, size: usize, fits: bool, fills_exactly: bool) -> usize {
    const WORD: usize = size_of::<usize>();
    match (bits <= 30, fits) {
        (true, true) => size.min(WORD),
        (true, false) if size > 0 && fills_exactly => size + 1,
        (true, false) => WORD,
        (false, true) => size.min(bits / 8 + 1),
        (false, false) => bits / 8 + 1,
    }
}

/// Reads an `int` from `size` bytes, which are signed unless the flags say otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLong_FromNativeBytes(
    buffer: *const c_void,
    size: size_t,
    flags: c_int,
) -> *mut PyObject {
    match native!(PyLong_FromNativeBytes: fn(*const c_void, size_t, c_int) -> Obj).found() {
        // SAFETY: the caller's own arguments.
        Some(native) => unsafe { native(buffer, size, flags) },
        // SAFETY: the caller passes that many bytes, or NULL.
        None => unsafe {
            read_bytes(buffer, size, Flags(flags), !Flags(flags).has(Flags::UNSIGNED_BUFFER))
        },
    }
}

/// Reads an `int` from `size` unsigned bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLong_FromUnsignedNativeBytes(
    buffer: *const c_void,
    size: size_t,
    flags: c_int,
) -> *mut PyObject {
    match native!(PyLong_FromUnsignedNativeBytes: fn(*const c_void, size_t, c_int) -> Obj).found() {
        // SAFETY: the caller's own arguments.
        Some(native) => unsafe { native(buffer, size, flags) },
        // SAFETY: the caller passes that many bytes, or NULL.
        None => unsafe { read_bytes(buffer, size, Flags(flags), false) },
    }
}

/// # Safety
/// `buffer` is NULL or holds `size` bytes.
unsafe fn read_bytes(buffer: *const c_void, size: usize, flags: Flags, signed: bool) -> Obj {
    if buffer.is_null() {
        raise!(System, "the buffer is NULL");
        return null_mut();
    }
    let read =
        native!(_PyLong_FromByteArray: fn(*const c_void, size_t, c_int, c_int) -> Obj).require();
    let order = flags.is_little_endian().into();
    // SAFETY: the caller's promise.
    private(read).map_or(null_mut(), |read| unsafe { read(buffer, size, order, signed.into()) })
}

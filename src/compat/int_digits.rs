//! The digits of an `int`, read and written in place (PEP 757).

use core::ffi::{c_int, c_void};
use core::ptr::{null, null_mut};

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use super::fallback::{argument, known_runtime, private};
use crate::runtime::fields::int;
use crate::runtime::{Class, Object, Owned, Result, Runtime, flags, native, raise};

#[repr(C)]
pub struct PyLongLayout {
    bits_per_digit: u8,
    digit_size: u8,
    digits_order: i8,
    digit_endianness: i8,
}

#[repr(C)]
pub struct PyLongExport {
    value: i64,
    negative: u8,
    ndigits: Py_ssize_t,
    digits: *const c_void,
    /// The reference that keeps the digits alive, or NULL.
    owner: *mut PyObject,
}

/// An `int` whose digits are still being written.
pub enum PyLongWriter {}

impl PyLongLayout {
    /// The least significant digit comes first, and each is a C integer.
    const fn of(digit_size: u8) -> Self {
        Self {
            bits_per_digit: int::bits_per_digit(digit_size as usize) as u8,
            digit_size,
            digits_order: -1,
            digit_endianness: if cfg!(target_endian = "little") { -1 } else { 1 },
        }
    }
}

impl PyLongExport {
    const fn small(value: i64) -> Self {
        Self { value, negative: 0, ndigits: 0, digits: null(), owner: null_mut() }
    }
}

fn digit_size(runtime: &Runtime) -> usize {
    Class::int(runtime).item_size()
}

fn digits_of(number: Object) -> *mut c_void {
    number.at(number.runtime().offsets.object_size + int::DIGITS)
}

/// # Safety
/// `number` is an `int` of a known version.
unsafe fn count_and_sign(number: Object) -> (isize, bool) {
    // SAFETY: the word is where a variable-sized object has its size.
    int::count_and_sign(number.runtime().version, unsafe { *number.size_field() })
}

/// # Safety
/// `number` is an `int` of a known version that nobody else has seen, with that many digits.
unsafe fn set_count_and_sign(number: Object, count: isize, is_negative: bool) {
    // SAFETY: as in `count_and_sign`.
    unsafe { *number.size_field() = int::word(number.runtime().version, count, is_negative) };
}

/// Describes the digits of `PyLong_Export` and `PyLongWriter_Create`. The result is static.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_PyLong_GetNativeLayout() -> *const PyLongLayout {
    static NARROW: PyLongLayout = PyLongLayout::of(2);
    static WIDE: PyLongLayout = PyLongLayout::of(4);
    if let Some(native) = native!(PyLong_GetNativeLayout: fn() -> *const PyLongLayout).found() {
        // SAFETY: the function only returns an address.
        return unsafe { native() };
    }
    let runtime = Runtime::load().filter(|runtime| runtime.version.is_known());
    if runtime.map(digit_size) == Some(2) { &NARROW } else { &WIDE }
}

/// Gives an `int` as a 64-bit value if it fits, and otherwise as digits, which are valid until
/// `PyLong_FreeExport`. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLong_Export(
    obj: *mut PyObject,
    export_long: *mut PyLongExport,
) -> c_int {
    if let Some(native) =
        native!(PyLong_Export: fn(*mut PyObject, *mut PyLongExport) -> c_int).found()
    {
        // SAFETY: the caller's own arguments.
        return unsafe { native(obj, export_long) };
    }
    // SAFETY: the caller passes an object.
    let exported = unsafe { argument(obj) }.and_then(export);
    let status = if exported.is_ok() { 0 } else { -1 };
    // SAFETY: the caller passes a place.
    unsafe { export_long.write(exported.unwrap_or(PyLongExport::small(0))) };
    status
}

fn export(number: Object) -> Result<PyLongExport> {
    known_runtime()?;
    if !number.is(flags::LONG_SUBCLASS) {
        return Err(raise!(Type, "expected an int, not {}", number.class_name()));
    }
    let mut overflow = 0;
    // SAFETY: the object is an `int`, for which the call cannot fail.
    let value = unsafe { ffi::PyLong_AsLongLongAndOverflow(number.as_ptr(), &mut overflow) };
    if overflow == 0 {
        return Ok(PyLongExport::small(value));
    }
    // SAFETY: both the class and the version were checked above.
    let (ndigits, is_negative) = unsafe { count_and_sign(number) };
    let (digits, owner) = (digits_of(number), number.to_owned().into_ptr());
    Ok(PyLongExport { value: 0, negative: is_negative.into(), ndigits, digits, owner })
}

/// Releases what `PyLong_Export` holds, if anything.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLong_FreeExport(export_long: *mut PyLongExport) {
    match native!(PyLong_FreeExport: fn(*mut PyLongExport)).found() {
        // SAFETY: the caller's own argument.
        Some(native) => unsafe { native(export_long) },
        // SAFETY: `PyLong_Export` filled the struct, so the field is a reference or NULL.
        None => unsafe { ffi::Py_DecRef((&raw mut (*export_long).owner).replace(null_mut())) },
    }
}

/// Starts an `int` of `ndigits` digits, and stores their address, or NULL. The caller sets every
/// digit, and then finishes or discards the writer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLongWriter_Create(
    negative: c_int,
    ndigits: Py_ssize_t,
    digits: *mut *mut c_void,
) -> *mut PyLongWriter {
    type Writer = *mut PyLongWriter;
    let native = native!(PyLongWriter_Create: fn(c_int, isize, *mut *mut c_void) -> Writer).found();
    if let Some(native) = native {
        // SAFETY: the caller's own arguments.
        return unsafe { native(negative, ndigits, digits) };
    }
    let number = allocate(ndigits, negative != 0).ok();
    // SAFETY: the caller passes a place.
    unsafe { *digits = number.as_ref().map(Owned::object).map_or(null_mut(), digits_of) };
    number.map_or(null_mut(), Owned::into_ptr)
}

fn allocate(count: isize, is_negative: bool) -> Result<Owned> {
    if count <= 0 {
        return Err(raise!(Value, "ndigits must be positive"));
    }
    let new = private(native!(_PyLong_New: fn(isize) -> *mut PyObject).require())?;
    // SAFETY: the call checks the count, and returns a new reference or NULL.
    let number = unsafe { Owned::new(new(count)) }?;
    // SAFETY: the `int` is new and has that many digits, and `private` checked the version.
    unsafe { set_count_and_sign(number.object(), count, is_negative) };
    Ok(number)
}

/// Turns a writer into its `int`, without the leading zeros. Frees the writer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLongWriter_Finish(writer: *mut PyLongWriter) -> *mut PyObject {
    match native!(PyLongWriter_Finish: fn(*mut PyLongWriter) -> *mut PyObject).found() {
        // SAFETY: the caller's own argument.
        Some(native) => unsafe { native(writer) },
        // SAFETY: the writer is a reference from `allocate`, and the caller has set its digits.
        None => unsafe { Owned::new(writer.cast()).map_or(null_mut(), |it| normalise(it)) },
    }
}

/// # Safety
/// `number` is from `allocate`, and its digits are set.
unsafe fn normalise(number: Owned) -> *mut PyObject {
    let (digits, is_narrow) =
        (digits_of(number.object()), digit_size(number.object().runtime()) == 2);
    // SAFETY: each index below is less than the count, and the digits have that size.
    let digit = |index: isize| unsafe {
        match is_narrow {
            true => i64::from(*digits.cast::<u16>().offset(index)),
            false => i64::from(*digits.cast::<u32>().offset(index)),
        }
    };
    // SAFETY: the caller's promise.
    let (count, is_negative) = unsafe { count_and_sign(number.object()) };
    if let Some(highest) = (1..count).rfind(|&index| digit(index) != 0) {
        // SAFETY: the caller's promise, and the count does not grow.
        unsafe { set_count_and_sign(number.object(), highest + 1, is_negative) };
        return number.into_ptr();
    }
    // The interpreter has its own form for zero, and shares the objects of small numbers.
    // SAFETY: the GIL is held.
    unsafe { ffi::PyLong_FromLongLong(if is_negative { -digit(0) } else { digit(0) }) }
}

/// Frees a writer without making an `int`, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyLongWriter_Discard(writer: *mut PyLongWriter) {
    match native!(PyLongWriter_Discard: fn(*mut PyLongWriter)).found() {
        // SAFETY: the caller's own argument.
        Some(native) => unsafe { native(writer) },
        // SAFETY: the writer is NULL or a reference from `allocate`.
        None => unsafe { ffi::Py_DecRef(writer.cast()) },
    }
}

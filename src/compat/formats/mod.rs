//! `PyUnicode_FromFormat` as 3.15 has it, for versions that lack some of its conversions.
//!
//! Stable Rust cannot read a `va_list`, so the header passes a function that does.

mod conversion;
mod pieces;

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::with_exposed_provenance_mut;

use pyo3_ffi::{self as ffi, PyObject};

use super::classes::full_name;
use super::fallback::{argument, known_runtime};
use crate::exports::arguments::new_reference;
use crate::runtime::{Name, Owned, Result, Runtime, raise};
use conversion::{Conversion, Fault, Kind};
use pieces::Output;

/// Takes the next argument from `values`: an integer of `size` bytes, or for 0 a pointer.
#[allow(non_camel_case_types, reason = "the header has this name")]
pub type SlotShim_NextValue = unsafe extern "C" fn(values: *mut c_void, size: usize) -> u64;

/// Returns 1 if the interpreter's own `PyUnicode_FromFormat` treats `format` as 3.15 does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_is_native_format(format: *const c_char) -> c_int {
    let is_old = Runtime::load().is_some_and(|runtime| !runtime.version.has_every_format());
    // SAFETY: the caller passes a C string.
    (!is_old || conversion::are_all_plain(unsafe { CStr::from_ptr(format) }.to_bytes())).into()
}

/// `PyUnicode_FromFormatV`, for the other formats. `next` takes each argument from `values`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_format(
    format: *const c_char,
    next: SlotShim_NextValue,
    values: *mut c_void,
) -> *mut PyObject {
    // SAFETY: the caller passes a C string, and the arguments that it calls for.
    new_reference(|| unsafe { expand(CStr::from_ptr(format), &Arguments { next, values }) })
}

/// The arguments of one call. Each method takes the next one, which must be of that type.
struct Arguments {
    next: SlotShim_NextValue,
    values: *mut c_void,
}

impl Arguments {
    /// The value is extended with its sign.
    unsafe fn integer(&self, size: usize) -> u64 {
        // SAFETY: the caller's promise.
        unsafe { (self.next)(self.values, size) }
    }

    unsafe fn int(&self) -> c_int {
        // SAFETY: the caller's promise.
        unsafe { self.integer(size_of::<c_int>()) as c_int }
    }

    unsafe fn pointer<T>(&self) -> *mut T {
        // SAFETY: the caller's promise.
        with_exposed_provenance_mut(unsafe { self.integer(0) } as usize)
    }
}

/// # Safety
/// The arguments are those that the format calls for.
unsafe fn expand(format: &CStr, arguments: &Arguments) -> Result<Owned> {
    let mut output = Output::new(known_runtime()?);
    let mut rest = format.to_bytes();
    loop {
        let (literal, after) = conversion::split(rest);
        if let Some(byte) = literal.iter().find(|byte| !byte.is_ascii()) {
            return Err(raise!(
                Value,
                "PyUnicode_FromFormatV() expects an ASCII-encoded format string, got a non-ASCII \
                 byte: {byte:#x}"
            ));
        }
        output.ascii(literal)?;
        let Some(after) = after else { return output.finish() };
        rest = after;
        // SAFETY: a `*` calls for an `int`.
        match Conversion::read(&mut rest, || unsafe { arguments.int() }) {
            // SAFETY: the caller's promise.
            Ok(conversion) => unsafe { convert(&conversion, arguments, &mut output) }?,
            Err(Fault::TooBig) => return Err(raise!(Value, "width or precision too big")),
            Err(Fault::Invalid) => {
                return Err(raise!(System, "invalid format string: {}", Name(format)));
            }
        }
    }
}

/// # Safety
/// The next arguments are those that the conversion calls for.
unsafe fn convert(conversion: &Conversion, arguments: &Arguments, output: &mut Output) -> Result {
    // SAFETY: the caller's promise, here and below. Each function returns a new reference, or NULL.
    let through = |function: unsafe extern "C" fn(*mut PyObject) -> *mut PyObject| unsafe {
        Owned::new(function(arguments.pointer()))
    };
    let text = match conversion.kind {
        Kind::Percent => return output.ascii(b"%"),
        Kind::Integer { size, notation } => {
            // SAFETY: as above.
            return output.integer(unsafe { arguments.integer(size) }, size, notation, conversion);
        }
        // SAFETY: as above.
        Kind::Character => return output.character(unsafe { arguments.int() }),
        // SAFETY: as above.
        Kind::Pointer => return output.address(unsafe { arguments.pointer() }),
        Kind::CString { is_wide } => {
            // SAFETY: as above.
            return unsafe { output.c_string(arguments.pointer(), is_wide, conversion) };
        }
        Kind::TextOrCString { is_wide } => {
            // SAFETY: as above.
            let (text, other) = unsafe { (arguments.pointer::<PyObject>(), arguments.pointer()) };
            if text.is_null() {
                // SAFETY: as above.
                return unsafe { output.c_string(other, is_wide, conversion) };
            }
            // SAFETY: as above.
            unsafe { argument(text) }?.to_owned()
        }
        // SAFETY: as above.
        Kind::Text => unsafe { argument(arguments.pointer()) }?.to_owned(),
        Kind::Str => through(ffi::PyObject_Str)?,
        Kind::Repr => through(ffi::PyObject_Repr)?,
        Kind::Ascii => through(ffi::PyObject_ASCII)?,
        Kind::NameOfClass { separator } => {
            // SAFETY: as above.
            let class = unsafe { argument(arguments.pointer()) }?.as_any_class();
            full_name(class.ok_or_else(|| raise!(Type, "%N argument must be a type"))?, separator)?
        }
        Kind::ClassOfObject { separator } => {
            // SAFETY: as above.
            let object = unsafe { argument(arguments.pointer()) }?;
            let class = object.class().ok_or_else(|| {
                raise!(System, "%T argument has no class yet; call PyType_Ready on it first")
            })?;
            // Reading the name can run code that gives the object another class.
            let _kept = class.to_owned();
            full_name(class, separator)?
        }
    };
    output.text(text.object(), conversion.precision, conversion)
}

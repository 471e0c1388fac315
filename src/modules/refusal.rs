//! Moves an exception out of a `PyInit_` function, to the point where the import makes the module.
//!
//! From 3.13, a subinterpreter's import calls that function in the main interpreter. An exception
//! from there crashes 3.13.0, and later versions report it without its cause. So the function
//! returns a definition whose `Py_mod_create` raises the exception anew.

use core::ffi::{CStr, c_void};
use core::ptr::{NonNull, null_mut};

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject};

use super::def::{self, Fields};
use super::def_slots;
use crate::abi::constants::{Py_MOD_GIL_NOT_USED, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED};
use crate::layout::WORD;
use crate::runtime::{Buffer, Class, Object, Owned, Raised, Result, Runtime, flags, intern, raise};
use crate::slots::{Id, LegacySlot};

/// Follows the object header, and is followed by the exception's text.
#[repr(C)]
struct Refusal {
    fields: Fields,
    slots: [LegacySlot; 4],
    /// A static class, which every interpreter may use.
    class: Class<'static>,
}

/// Takes the pending exception, and returns a definition that raises it when it is imported.
pub fn postpone(runtime: &Runtime, _: Raised) -> Result<*mut PyModuleDef> {
    let (class, text) = take_exception()?;
    // SAFETY: this is a `bytes` object, whose content is terminated.
    let text = unsafe { CStr::from_ptr(ffi::PyBytes_AsString(text.as_ptr())) }.to_bytes_with_nul();
    let mut key = Buffer::with_capacity(WORD + text.len())?;
    key.extend(&(class.as_ptr::<u8>() as usize).to_ne_bytes());
    key.extend(text);
    let size = runtime.offsets.object_size + size_of::<Refusal>() + text.len();
    // SAFETY: `intern` passes that many zeroed bytes, aligned for any field.
    let fill = |def: NonNull<u8>| unsafe { fill(runtime, def.cast(), class, text) };
    Ok(intern(&key, size, fill)?.as_ptr().cast())
}

/// A class that can stand for the pending exception, and its text as `bytes`. A lack of memory
/// stays pending, because it says nothing about the module.
fn take_exception() -> Result<(Class<'static>, Owned)> {
    let exception = fetch()?;
    let runtime = exception.object().runtime();
    let text = text_of(exception.object())
        .or_else(|Raised| fetch().and_then(|_| Owned::text(runtime, b"(an unprintable error)")))?;
    // Some classes, such as `UnicodeDecodeError`, cannot be made from a text alone.
    for class in exception.object().class().into_iter().flat_map(Class::chain) {
        let Some(class) = class.as_static() else { continue };
        if class.call(&[text.object()]).is_ok() {
            return Ok((class, encode(text.object())?));
        }
        fetch()?;
    }
    Err(raise!(Import, "the module's definition is invalid"))
}

/// The text that the exception was made from, or else its `str`. They differ for a `KeyError`.
fn text_of(exception: Object) -> Result<Owned> {
    let arguments = exception.attribute(c"args")?;
    match arguments.object().items().next().filter(|_| arguments.object().item_count() == 1) {
        Some(text) if text.is(flags::UNICODE_SUBCLASS) => Ok(text.to_owned()),
        // SAFETY: the result is a new reference.
        _ => unsafe { Owned::new(ffi::PyObject_Str(exception.as_ptr())) },
    }
}

/// Takes the pending exception, unless it is a `MemoryError` or there is none.
#[allow(deprecated, reason = "3.8 has no newer way to fetch an exception")]
fn fetch() -> Result<Owned> {
    let mut parts = [null_mut(); 3];
    let [class, value, traceback] = &mut parts;
    // SAFETY: the GIL is held. Each part is then NULL or a new reference.
    let [_class, value, _traceback] = unsafe {
        if ffi::PyErr_ExceptionMatches(ffi::PyExc_MemoryError) != 0 {
            return Err(Raised);
        }
        ffi::PyErr_Fetch(class, value, traceback);
        ffi::PyErr_NormalizeException(class, value, traceback);
        parts.map(|part| Owned::new(part))
    };
    value
}

/// The text as UTF-8, with escapes for lone surrogates.
fn encode(text: Object) -> Result<Owned> {
    let (encoding, errors) = (c"utf-8".as_ptr(), c"backslashreplace".as_ptr());
    // SAFETY: this is a `str`, and the result is a new reference.
    unsafe { Owned::new(ffi::PyUnicode_AsEncodedString(text.as_ptr(), encoding, errors)) }
}

/// # Safety
/// `def` is zeroed, has room for a `Refusal` and the text, and is used by nothing else.
unsafe fn fill(runtime: &Runtime, def: NonNull<PyModuleDef>, class: Class<'static>, text: &[u8]) {
    // The module claims to run anywhere, so that the import has no other complaint first.
    let wanted = [
        (Id::mod_create, raise_anew as *mut c_void),
        (Id::mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED),
        (Id::mod_gil, Py_MOD_GIL_NOT_USED),
    ];
    let taken = wanted.into_iter().filter(|&(id, _)| def_slots::is_taken(runtime, id));
    let slots = LegacySlot::array(taken.map(|(id, value)| LegacySlot::new(id, value)));
    let refusal = def::fields(runtime, def).cast::<Refusal>();
    // SAFETY: the caller's promise.
    unsafe {
        (&raw mut (*refusal).class).write(class);
        (*refusal).slots = slots;
        (*refusal).fields.name = c"(refused)".as_ptr();
        (*refusal).fields.slots = (&raw mut (*refusal).slots).cast();
        refusal.add(1).cast::<u8>().copy_from_nonoverlapping(text.as_ptr(), text.len());
        def::initialise(runtime, def);
    }
}

unsafe extern "C" fn raise_anew(spec: *mut PyObject, def: *mut PyModuleDef) -> *mut PyObject {
    // SAFETY: CPython passes the spec, and the definition that `fill` put this function in.
    unsafe {
        if let Some((spec, def)) = Object::new(spec).zip(NonNull::new(def)) {
            let refusal = def::fields(spec.runtime(), def).cast::<Refusal>();
            ffi::PyErr_Format((*refusal).class.as_ptr(), c"%s".as_ptr(), refusal.add(1));
        }
    }
    null_mut()
}

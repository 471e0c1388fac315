//! The check that a `SLOTSHIM_CHECKED` build makes before each accessor.

use core::ffi::{CStr, c_char, c_int};
use core::fmt::Arguments;

use pyo3_ffi::{PyObject, PyTypeObject};

use super::arguments::{quiet, quiet_class};
use crate::abi::key::SlotShim_Key;
use crate::runtime::{self, Class, Exception, Name, Object, Runtime};
use crate::types::inspect::{checked, data, key};

/// The accessor takes an object.
pub const SLOTSHIM_CHECK_OBJECT: c_int = 1;
/// The accessor takes a class. Without one, it reads the object's items.
pub const SLOTSHIM_CHECK_CLASS: c_int = 2;
/// The accessor must not set an exception.
pub const SLOTSHIM_CHECK_DURING_GC: c_int = 4;

/// Returns 0 if the accessor called `function` may be given these arguments. Otherwise writes the
/// mistake to standard error, because few callers test an accessor's result, raises it and
/// returns -1.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_check_access(
    function: *const c_char,
    checks: c_int,
    obj: *mut PyObject,
    cls: *mut PyTypeObject,
    file: *const c_char,
    line: c_int,
) -> c_int {
    if Runtime::load().is_none() {
        // The accessor itself reports an unsupported interpreter.
        return 0;
    }
    // SAFETY: the caller passes objects or NULL.
    let (object, class) = unsafe { (quiet(obj), quiet_class(cls)) };
    let may_raise = checks & SLOTSHIM_CHECK_DURING_GC == 0;
    check(checks, object, class, |exception, mistake| {
        // SAFETY: the header passes C strings.
        unsafe { report(function, file, line, may_raise.then_some(exception), mistake) }
    })
}

/// As `slotshim_check_access`, for an accessor that takes a key, and without an exception. With
/// `needs_instance`, the object must be an instance of the key's class.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_check_key(
    function: *const c_char,
    needs_instance: c_int,
    obj: *mut PyObject,
    key: *const SlotShim_Key,
    file: *const c_char,
    line: c_int,
) -> c_int {
    // SAFETY: the header passes C strings.
    let misuse = |mistake: Arguments<'_>| unsafe { report(function, file, line, None, mistake) };
    // SAFETY: the caller passes an object and a key, or NULL.
    let (Some(object), Some(key)) = (unsafe { (quiet(obj), key.as_ref()) }) else {
        return misuse(format_args!("the object or the key is NULL"));
    };
    let Some(offset) = key::offset(key) else {
        return misuse(format_args!("the key is not bound; call SlotShim_KeyBind first"));
    };
    match key::owner(object, key) {
        None if needs_instance != 0 => {
            let kind = object.class_name();
            misuse(format_args!("a '{kind}' object is not an instance of the key's class"))
        }
        Some(class)
            if class.runtime().version.is_known() && data::known_offset(class) != offset =>
        {
            misuse(format_args!(
                "class '{class}' has the key as its token but is not bound to it; call \
                 SlotShim_KeyBind"
            ))
        }
        _ => 0,
    }
}

/// Writes a mistake to standard error, raises it if there is an `exception`, and returns -1.
///
/// # Safety
/// `function` and `file` are C strings.
unsafe fn report(
    function: *const c_char,
    file: *const c_char,
    line: c_int,
    exception: Option<Exception>,
    mistake: Arguments<'_>,
) -> c_int {
    // SAFETY: the caller's promise. A long path loses its start, not its file name.
    let (function, file) = unsafe {
        let file = file.add(libc::strlen(file).saturating_sub(160));
        (Name(CStr::from_ptr(function)), Name(CStr::from_ptr(file)))
    };
    runtime::print(format_args!("slotshim: {file}:{line}: {function}: {mistake}\n"));
    if let Some(exception) = exception {
        exception.raise(format_args!("{file}:{line}: {function}: {mistake}"));
    }
    -1
}

/// Returns 0, or else what `report` returns for the first mistake.
fn check(
    checks: c_int,
    object: Option<Object>,
    class: Option<Class>,
    report: impl Fn(Exception, Arguments<'_>) -> c_int,
) -> c_int {
    let misuse = |mistake: Arguments<'_>| report(Exception::System, mistake);
    let is_instance = |object: Object, class| {
        object.class().is_some_and(|own| own.chain().any(|base| base == class))
    };
    match (object, class) {
        (None, _) if checks & SLOTSHIM_CHECK_OBJECT != 0 => {
            misuse(format_args!("the object is NULL"))
        }
        (_, None) if checks & SLOTSHIM_CHECK_CLASS != 0 => {
            misuse(format_args!("the class is NULL, or not a class"))
        }
        (_, Some(class)) if !checked::has_own_data(class) => misuse(format_args!(
            "class '{class}' has no type data of its own; pass the defining class, not \
             Py_TYPE(self)"
        )),
        (Some(object), Some(class)) if !is_instance(object, class) => {
            let kind = object.class_name();
            misuse(format_args!("a '{kind}' object is not an instance of '{class}'"))
        }
        (Some(object), None) if data::item_data(object).is_none() => {
            let (kind, flag) = (object.class_name(), "Py_TPFLAGS_ITEMS_AT_END");
            report(Exception::Type, format_args!("type '{kind}' does not have {flag}"))
        }
        _ => 0,
    }
}

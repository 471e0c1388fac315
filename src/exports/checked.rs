//! The check that a `SLOTSHIM_CHECKED` build makes before each accessor.

use core::ffi::{CStr, c_char, c_int};
use core::fmt::Arguments;

use pyo3_ffi::{PyObject, PyTypeObject};

use super::arguments::{quiet, quiet_class};
use crate::runtime::{self, Class, Exception, Name, Object, Runtime};
use crate::types::inspect::{checked, data};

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
    // SAFETY: the header passes C strings. A long path loses its start, not its file name.
    let (function, file) = unsafe {
        let file = file.add(libc::strlen(file).saturating_sub(160));
        (Name(CStr::from_ptr(function)), Name(CStr::from_ptr(file)))
    };
    check(checks, object, class, |exception, mistake| {
        runtime::print(format_args!("slotshim: {file}:{line}: {function}: {mistake}\n"));
        if checks & SLOTSHIM_CHECK_DURING_GC == 0 {
            exception.raise(format_args!("{file}:{line}: {function}: {mistake}"));
        }
        -1
    })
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
            "class '{class}' has no type data of its own; pass the defining class, not Py_TYPE(self)"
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

//! The check that a `SLOTSHIM_CHECKED` build makes before each accessor.

use core::ffi::{CStr, c_char, c_int};

use pyo3_ffi::{PyObject, PyTypeObject};

use super::arguments::quiet;
use crate::runtime::{Exception, Message, Object, Runtime, message};
use crate::types::{checked, data};

/// The accessor takes an object.
pub const SLOTSHIM_CHECK_OBJECT: c_int = 1;
/// The accessor takes a class. Without one, it reads the object's items.
pub const SLOTSHIM_CHECK_CLASS: c_int = 2;
/// The accessor must not set an exception.
pub const SLOTSHIM_CHECK_DURING_GC: c_int = 4;

/// Returns 0 if the accessor called `function` may be given these arguments. Otherwise writes the
/// mistake to standard error, because few callers test an accessor's result, raises it and
/// returns -1.
#[unsafe(no_mangle)]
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
    let (takes_object, takes_class) =
        (checks & SLOTSHIM_CHECK_OBJECT != 0, checks & SLOTSHIM_CHECK_CLASS != 0);
    // SAFETY: the caller passes objects or NULL.
    let (object, class) = unsafe { (quiet(obj), quiet(cls).and_then(Object::as_class)) };
    let report = |kind: Exception, mistake: Message<'_>| {
        // SAFETY: the header passes C strings. A long path loses its start, not its file name.
        let (function, file) = unsafe {
            (
                CStr::from_ptr(function),
                CStr::from_ptr(file.add(libc::strlen(file).saturating_sub(160))),
            )
        };
        let located = message!("{}:{}: {}: {}", file, line as isize, function, &mistake);
        message!("slotshim: {}\n", &located).print();
        if checks & SLOTSHIM_CHECK_DURING_GC == 0 {
            located.raise(kind);
        }
        -1
    };
    match (object, class) {
        (None, _) if takes_object => report(Exception::System, message!("the object is NULL")),
        (_, None) if takes_class => {
            report(Exception::System, message!("the class is NULL, or not a class"))
        }
        (_, Some(class)) if !checked::has_own_data(class) => report(
            Exception::System,
            message!(
                "class '{}' has no type data of its own; pass the defining class, not Py_TYPE(self)",
                class
            ),
        ),
        (Some(object), Some(class))
            if !object.class().is_some_and(|own| own.chain().any(|base| base == class)) =>
        {
            report(
                Exception::System,
                message!("a '{}' object is not an instance of '{}'", object, class),
            )
        }
        (Some(object), None) if data::item_data(object).is_none() => report(
            Exception::Type,
            message!("type '{}' does not have Py_TPFLAGS_ITEMS_AT_END", object),
        ),
        _ => 0,
    }
}

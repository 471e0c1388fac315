//! Calls a function that the running interpreter is expected to export.

use crate::runtime::{Raised, raise};

/// `required!(PyFoo: fn(*mut PyObject) -> c_int)` is `native!`, with an exception for `None`.
macro_rules! required {
    ($name:ident: $($signature:tt)*) => {
        $crate::runtime::native!($name: $($signature)*)
            .ok_or_else(|| $crate::compat::forward::missing(stringify!($name)))
    };
}

pub(super) use required;

#[cold]
#[inline(never)]
pub fn missing(name: &str) -> Raised {
    raise!(System, "slotshim needs {name}, which this CPython does not export")
}

//! Calls a function of the interpreter that is outside the stable ABI.

use crate::runtime::Runtime;

pub fn is_known() -> bool {
    Runtime::load().is_some_and(|runtime| runtime.version.is_known())
}

/// As `native!`, but gives an `Option`, which is `None` on a later version.
macro_rules! known {
    ($($function:tt)*) => {
        $crate::runtime::native!($($function)*).found().filter(|_| $crate::full::forward::is_known())
    };
}

/// `forward!(PyFoo(obj: Obj) -> c_int)` returns the result of the interpreter's `PyFoo` for the
/// variable `obj`, if `known!` finds it. Otherwise the code after it runs.
///
/// Its user vouches for the signature and the arguments, in an `unsafe` block.
macro_rules! forward {
    ($name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)?) => {
        if let Some(native) = $crate::full::forward::known!($name: fn($($kind),*) $(-> $result)?) {
            return native($($argument),*);
        }
    };
}

pub(super) use {forward, known};

//! Passes calls on to the running interpreter's own functions.

use crate::runtime::{Raised, raise};

/// `required!(PyFoo: fn(*mut PyObject) -> c_int)` is `native!`, with an exception for `None`.
macro_rules! required {
    ($name:ident: $($signature:tt)*) => {
        $crate::runtime::native!($name: $($signature)*)
            .ok_or_else(|| $crate::compat::forward::missing(stringify!($name)))
    };
}

/// `jump!(PyFoo(obj: *mut PyObject) -> c_int, else fallback)` calls the interpreter's `PyFoo` with
/// the variable `obj`, or else `fallback`, which has the same signature. It is for hot paths: the
/// first call makes the choice, and each later one is a single indirect jump.
///
/// Its user vouches for the signature and the arguments, in an `unsafe` block.
macro_rules! jump {
    ($name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)?, else $fallback:expr) => {{
        use core::sync::atomic::{AtomicPtr, Ordering};

        type Target = unsafe extern "C" fn($($kind),*) $(-> $result)?;
        static TARGET: AtomicPtr<()> = AtomicPtr::new(choose as *mut ());

        /// Threads that race here all store the same address.
        #[cold]
        unsafe extern "C" fn choose($($argument: $kind),*) $(-> $result)? {
            let target = $crate::runtime::native!($name: Target).unwrap_or_else(|| $fallback);
            TARGET.store(target as *mut (), Ordering::Relaxed);
            // SAFETY: these are the arguments that the macro's user vouches for.
            unsafe { target($($argument),*) }
        }

        core::mem::transmute::<*mut (), Target>(TARGET.load(Ordering::Relaxed))($($argument),*)
    }};
}

pub(super) use {jump, required};

#[cold]
#[inline(never)]
pub fn missing(name: &str) -> Raised {
    raise!(System, "slotshim needs {name}, which this CPython does not export")
}

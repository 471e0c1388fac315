//! Passes a hot call on to the running interpreter's own function.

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
            let target = $crate::runtime::native!($name: Target).found();
            let target = target.unwrap_or_else(|| $fallback);
            TARGET.store(target as *mut (), Ordering::Relaxed);
            // SAFETY: these are the arguments that the macro's user vouches for.
            unsafe { target($($argument),*) }
        }

        core::mem::transmute::<*mut (), Target>(TARGET.load(Ordering::Relaxed))($($argument),*)
    }};
}

pub(super) use jump;

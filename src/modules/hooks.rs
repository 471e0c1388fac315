//! A module's traverse, clear and free functions, and wrappers that hold them back until its state
//! exists.

use core::ffi::{c_int, c_void};
use core::mem::transmute;

use pyo3_ffi::{self as ffi, PyObject, freefunc, inquiry, traverseproc, visitproc};

use crate::runtime::Object;
use crate::slots::{Description, Id};

/// As they stand in `PyModuleDef`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Hooks {
    pub traverse: Option<traverseproc>,
    pub clear: Option<inquiry>,
    pub free: Option<freefunc>,
}

/// Where wrappers find the author's hooks.
pub trait Source {
    /// The hooks, and the size of the state that they expect.
    ///
    /// # Safety
    /// The module's definition has this source's wrappers.
    unsafe fn find(module: Object) -> Option<(Hooks, isize)>;
}

impl Hooks {
    /// # Safety
    /// Each of the three slots is absent, or a function of its type.
    pub unsafe fn from_slots(slots: &Description) -> Self {
        let ids = [Id::mod_state_traverse, Id::mod_state_clear, Id::mod_state_free];
        // SAFETY: the caller's promise, and the struct is three such pointers in this order.
        unsafe { transmute::<[*mut c_void; 3], Self>(ids.map(|id| slots.get(id))) }
    }

    pub fn addresses(self) -> [*const c_void; 3] {
        // SAFETY: the struct is three pointers, each NULL or a function.
        unsafe { transmute::<Self, [*const c_void; 3]>(self) }
    }

    /// These hooks, but with the `originals` in place of any of this source's wrappers.
    pub fn unwrapped<S: Source>(self, originals: Self) -> Self {
        let ([traverse, clear, free], wrappers) =
            (self.addresses(), self.wrapped::<S>().addresses());
        let is_wrapper = |address: *const c_void| !address.is_null() && wrappers.contains(&address);
        Self {
            traverse: if is_wrapper(traverse) { originals.traverse } else { self.traverse },
            clear: if is_wrapper(clear) { originals.clear } else { self.clear },
            free: if is_wrapper(free) { originals.free } else { self.free },
        }
    }

    /// Wrappers for those hooks that are set.
    pub fn wrapped<S: Source>(self) -> Self {
        Self {
            traverse: self.traverse.and(Some(traverse::<S>)),
            clear: self.clear.and(Some(clear::<S>)),
            free: self.free.and(Some(free::<S>)),
        }
    }
}

/// The author's hooks, unless they expect state that does not exist yet.
///
/// # Safety
/// `module` is a module whose definition has this source's wrappers.
unsafe fn due<S: Source>(module: *mut PyObject) -> Option<Hooks> {
    // SAFETY: the caller's promise; the runtime was loaded to install the wrappers.
    unsafe {
        let (hooks, state_size) = S::find(Object::new(module)?)?;
        (state_size <= 0 || !ffi::PyModule_GetState(module).is_null()).then_some(hooks)
    }
}

unsafe extern "C" fn traverse<S: Source>(
    module: *mut PyObject,
    visit: visitproc,
    argument: *mut c_void,
) -> c_int {
    // SAFETY: CPython calls a definition's hooks with a module made from it.
    unsafe { due::<S>(module).and_then(|hooks| Some(hooks.traverse?(module, visit, argument))) }
        .unwrap_or(0)
}

unsafe extern "C" fn clear<S: Source>(module: *mut PyObject) -> c_int {
    // SAFETY: as in `traverse`.
    unsafe { due::<S>(module).and_then(|hooks| Some(hooks.clear?(module))) }.unwrap_or(0)
}

pub unsafe extern "C" fn free<S: Source>(module: *mut c_void) {
    // SAFETY: as in `traverse`.
    unsafe {
        if let Some(free) = due::<S>(module.cast()).and_then(|hooks| hooks.free) {
            free(module);
        }
    }
}

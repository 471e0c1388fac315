//! `PyModuleDef`, behind an object header whose size only the running interpreter knows.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject, freefunc, inquiry, traverseproc, visitproc};

use crate::runtime::{Object, Result, Runtime, check};
use crate::slots::abi::LegacySlot;

/// What follows the object header.
#[repr(C)]
pub struct Fields {
    _init: usize,
    pub index: isize,
    _copy: usize,
    pub name: *const c_char,
    pub doc: *const c_char,
    pub size: isize,
    pub methods: *mut c_void,
    pub slots: *mut LegacySlot,
    pub hooks: Hooks,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Hooks {
    pub traverse: Option<traverseproc>,
    pub clear: Option<inquiry>,
    pub free: Option<freefunc>,
}

impl Hooks {
    /// Calls the traverse function, if any.
    ///
    /// # Safety
    /// These are the hooks of `module`, called when CPython would call them.
    pub unsafe fn traverse(
        self,
        module: *mut PyObject,
        visit: visitproc,
        argument: *mut c_void,
    ) -> c_int {
        // SAFETY: the caller's promise.
        self.traverse.map_or(0, |traverse| unsafe { traverse(module, visit, argument) })
    }

    /// # Safety
    /// As for `traverse`.
    pub unsafe fn clear(self, module: *mut PyObject) -> c_int {
        // SAFETY: the caller's promise.
        self.clear.map_or(0, |clear| unsafe { clear(module) })
    }

    /// # Safety
    /// As for `traverse`.
    pub unsafe fn free(self, module: *mut c_void) {
        // SAFETY: the caller's promise.
        self.free.map_or((), |free| unsafe { free(module) })
    }

    /// `wrappers` in place of those hooks that are set.
    pub fn replaced_by(self, wrappers: Self) -> Self {
        Self {
            traverse: self.traverse.and(wrappers.traverse),
            clear: self.clear.and(wrappers.clear),
            free: self.free.and(wrappers.free),
        }
    }

    /// These hooks, or none while the module still lacks the state that it asked for.
    #[inline(never)]
    pub fn once_state_exists(self, module: Object, state_size: isize) -> Self {
        // SAFETY: hooks are only called with modules.
        let exists =
            state_size <= 0 || !unsafe { ffi::PyModule_GetState(module.as_ptr()) }.is_null();
        if exists { self } else { Self { traverse: None, clear: None, free: None } }
    }
}

pub fn fields(runtime: &Runtime, def: NonNull<PyModuleDef>) -> *mut Fields {
    def.as_ptr().wrapping_byte_add(runtime.offsets.object_size).cast()
}

/// The definition that the interpreter holds for a module.
pub fn of(module: Object) -> Option<NonNull<PyModuleDef>> {
    // SAFETY: callers pass modules, for which the call only reads a field.
    NonNull::new(unsafe { ffi::PyModule_GetDef(module.as_ptr()) })
}

/// Gives a module zeroed state, unless it has some.
pub fn allocate_state(module: Object, size: isize) -> Result {
    // Room for any object header; the call reads only `m_size` and `m_slots`.
    let mut space = [0u64; 32];
    let def = NonNull::from(&mut space).cast();
    // SAFETY: the fields are within `space`, and the module keeps no pointer to it.
    unsafe {
        (*fields(module.runtime(), def)).size = size;
        check(ffi::PyModule_ExecDef(module.as_ptr(), def.as_ptr()))
    }
}

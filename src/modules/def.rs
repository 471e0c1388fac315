//! `PyModuleDef`, behind an object header whose size only the running interpreter knows.

use core::ffi::{c_char, c_void};
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyModuleDef};

use super::hooks::Hooks;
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

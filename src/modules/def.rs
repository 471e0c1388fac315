//! `PyModuleDef`, behind an object header whose size only the running interpreter knows.

use core::ffi::{c_char, c_void};
use core::ptr::NonNull;
use core::sync::atomic::AtomicPtr;

use pyo3_ffi::{self as ffi, PyModuleDef};

use super::hooks::Hooks;
use crate::runtime::fields::MD_DEF;
use crate::runtime::{Object, Result, Runtime, check, header};
use crate::slots::LegacySlot;

/// What follows the object header.
#[repr(C)]
pub struct Fields {
    _init: usize,
    /// The number that `PyModuleDef_Init` gives the definition. It is 0 before that.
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

/// `m_slots`. Interpreters with their own GIL may import one definition at the same time.
///
/// # Safety
/// `def` is a valid definition that outlives `'a`.
pub unsafe fn slots<'a>(runtime: &Runtime, def: NonNull<PyModuleDef>) -> &'a AtomicPtr<LegacySlot> {
    // SAFETY: the caller's promise, and the field is aligned.
    unsafe { AtomicPtr::from_ptr(&raw mut (*fields(runtime, def)).slots) }
}

/// Does what `PyModuleDef_HEAD_INIT` and `PyModuleDef_Init` do for a static definition.
///
/// # Safety
/// `def` is a definition that is complete but for its zeroed header, and is not yet shared.
pub unsafe fn initialise(runtime: &Runtime, def: NonNull<PyModuleDef>) {
    // SAFETY: the caller's promise. The call sets the type and the number, and cannot fail.
    unsafe {
        header::make_static(runtime, def.as_ptr().cast());
        ffi::PyModuleDef_Init(def.as_ptr());
    }
}

/// As `initialise`, for a definition that only one module uses. CPython keeps a list as long as the
/// highest number that it has given out, so such a definition gets none. Nothing reads the number
/// of a definition that has slots.
///
/// # Safety
/// As for `initialise`, and the version has known structs.
pub unsafe fn initialise_unnumbered(runtime: &Runtime, def: NonNull<PyModuleDef>) {
    // SAFETY: the caller's promise.
    unsafe {
        header::make_static(runtime, def.as_ptr().cast());
        if let Some(object) = Object::new(def.as_ptr()) {
            *object.type_field() = &raw mut ffi::PyModuleDef_Type;
        }
        (*fields(runtime, def)).index = -1;
    }
}

/// The place of a module's `md_def`, on the versions that have that field.
pub fn place(module: Object) -> *mut Option<NonNull<PyModuleDef>> {
    module.at(module.runtime().offsets.object_size + MD_DEF)
}

/// The definition that the interpreter holds for a module.
pub fn of(module: Object) -> Option<NonNull<PyModuleDef>> {
    if module.runtime().version.stores_module_def() {
        // SAFETY: callers pass modules.
        return unsafe { *place(module) };
    }
    // SAFETY: for a module the call only reads a field.
    NonNull::new(unsafe { ffi::PyModule_GetDef(module.as_ptr()) })
}

/// Gives a module zeroed state, unless it has some.
pub fn allocate_state(module: Object, size: isize) -> Result {
    // SAFETY: there are no slots.
    unsafe { exec_slots(module, size, core::ptr::null_mut()) }
}

/// `PyModule_ExecDef`, for a definition with that state size and those slots.
///
/// # Safety
/// `slots` is NULL or a terminated array of slots that the interpreter takes.
pub unsafe fn exec_slots(module: Object, size: isize, slots: *mut LegacySlot) -> Result {
    // There is room for any object header. The call reads only `m_size` and `m_slots`.
    let mut space = [0u64; 32];
    let def = NonNull::from(&mut space).cast();
    let fields = fields(module.runtime(), def);
    // SAFETY: the fields are within `space`, and the module keeps no pointer to it.
    unsafe {
        ((*fields).size, (*fields).slots) = (size, slots);
        check(ffi::PyModule_ExecDef(module.as_ptr(), def.as_ptr()))
    }
}

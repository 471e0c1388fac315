//! Questions about a module, whoever made it. Each function takes a module object.

use core::ffi::c_void;
use core::ptr::{NonNull, null_mut};

use pyo3_ffi::PyModuleDef;

use super::def;
use super::record::Record;
use crate::runtime::{Class, Object, Result, When};
use crate::types::inspect::lookup;

fn record(module: Object) -> Option<Record> {
    Record::of(module.runtime(), def::of(module)?)
}

/// `PyModule_GetDef`: a module that is defined by slots alone has none.
pub fn def(module: Object) -> Option<NonNull<PyModuleDef>> {
    let def = def::of(module)?;
    record(module).map_or(Some(def), |record| record.shown(def))
}

#[inline]
pub fn token(module: Object) -> *mut c_void {
    match def::of(module) {
        Some(def) => Record::of(module.runtime(), def).map_or(def.as_ptr().cast(), |own| own.token),
        None => native_token(module),
    }
}

/// The token that the interpreter knows, on versions that have tokens.
fn native_token(module: Object) -> *mut c_void {
    let mut token = null_mut();
    if let Some(native) = module.runtime().native.module_token.found() {
        // SAFETY: the call cannot fail for a module.
        unsafe { native(module.as_ptr(), &mut token) };
    }
    token
}

pub fn state_size(module: Object) -> Result<isize> {
    if let Some(record) = record(module) {
        return Ok(record.state_size);
    }
    let runtime = module.runtime();
    let mut size = 0;
    match (runtime.native.module_state_size.get()?, def::of(module)) {
        // SAFETY: the call cannot fail for a module.
        (Some(native), _) => _ = unsafe { native(module.as_ptr(), &mut size) },
        // SAFETY: a module's definition outlives it.
        (None, Some(def)) => size = unsafe { (*def::fields(runtime, def)).size },
        (None, None) => {}
    }
    Ok(size)
}

/// Finds the first class in the MRO whose module has this token, and passes that module to `keep`
/// while it is sure to be alive.
///
/// The interpreter's own search will not do on any version, because it takes the address of a
/// substitute definition for the module's token.
#[inline]
pub fn by_token<T>(
    class: Class,
    wanted: *const c_void,
    when: When,
    keep: impl Fn(Object) -> T + Copy,
) -> Option<T> {
    let has_token =
        move |module: &Object| module.is_module() && token(*module).cast_const() == wanted;
    class.find_in_mro(
        when,
        #[inline(always)]
        move |base| lookup::module(base).filter(has_token).map(keep),
    )
}

//! Questions about a module, whoever made it. Each function takes a module object.

use core::ffi::c_void;
use core::ptr::{NonNull, null_mut};

use pyo3_ffi::{self as ffi, PyModuleDef};

use super::def;
use super::synthetic::Record;
use crate::runtime::{Class, Object, Result, Runtime, check, fields, flags};
use crate::types::lookup;

#[inline(never)]
fn record(module: Object) -> Option<Record> {
    Record::of(module.runtime(), def::of(module)?)
}

/// `PyModule_GetDef`: a module that is defined by slots alone has none.
pub fn def(module: Object) -> *mut PyModuleDef {
    def::of(module)
        .filter(|_| record(module).is_none_or(Record::is_visible))
        .map_or(null_mut(), NonNull::as_ptr)
}

#[inline(never)]
pub fn token(module: Object) -> *mut c_void {
    def::of(module).map_or_else(|| native_token(module), |def| token_of_def(module.runtime(), def))
}

#[inline(always)]
fn token_of_def(runtime: &Runtime, def: NonNull<PyModuleDef>) -> *mut c_void {
    Record::of(runtime, def).map_or(def.as_ptr().cast(), |record| record.token)
}

/// The token that the interpreter knows, on versions that have tokens.
fn native_token(module: Object) -> *mut c_void {
    let mut token = null_mut();
    if let Some(native) = module.runtime().native.module_token {
        // SAFETY: the call cannot fail for a module.
        unsafe { native(module.as_ptr(), &mut token) };
    }
    token
}

pub fn state_size(module: Object) -> isize {
    let runtime = module.runtime();
    let mut size = 0;
    match (record(module), runtime.native.module_state_size, def::of(module)) {
        (Some(record), ..) => size = record.state_size,
        // SAFETY: the call cannot fail for a module.
        (_, Some(native), _) => _ = unsafe { native(module.as_ptr(), &mut size) },
        // SAFETY: a module's definition outlives it.
        (.., Some(def)) => size = unsafe { (*def::fields(runtime, def)).size },
        _ => {}
    }
    size
}

pub fn exec(module: Object) -> Result {
    match (module.runtime().native.module_exec, def::of(module)) {
        // SAFETY: this is a module.
        (Some(native), _) => check(unsafe { native(module.as_ptr()) }),
        // SAFETY: this is a module and its own definition.
        (None, Some(def)) => check(unsafe { ffi::PyModule_ExecDef(module.as_ptr(), def.as_ptr()) }),
        (None, None) => def::allocate_state(module, 0),
    }
}

#[inline(never)]
fn has_token(module: Object, wanted: *const c_void) -> bool {
    module.is_module() && token(module).cast_const() == wanted
}

/// `by_token` without any call, for the usual case on 3.9 to 3.14. `None` decides nothing.
#[inline(always)]
pub fn quickly_by_token(class: Object, wanted: *const c_void) -> Option<Object> {
    let runtime = class.runtime();
    let field = runtime.heap.module.filter(|_| runtime.version.has_known_structs())?;
    // SAFETY: the structs are known. `class` is shown to be a type object, `ht_module` is read from
    // heap classes only, and `md_def` from exact modules only.
    unsafe {
        Class::new(*class.type_field()).filter(|metaclass| metaclass.has(flags::TYPE_SUBCLASS))?;
        let class = Class::new(class.as_ptr())?;
        let mro = class.mro().filter(|mro| mro.first() == Some(&class))?;
        for class in mro.iter().filter(|class| class.has(flags::HEAPTYPE)) {
            let Some(module) = *class.field::<Option<Object>>(field) else { continue };
            if *module.type_field() != &raw mut ffi::PyModule_Type {
                return None;
            }
            let def = NonNull::new(*module.at(runtime.offsets.object_size + fields::MD_DEF))?;
            if token_of_def(runtime, def).cast_const() == wanted {
                return Some(module);
            }
        }
    }
    None
}

/// The module of the first class in the MRO whose module has this token.
pub fn by_token(class: Class, wanted: *const c_void) -> Option<Object> {
    let own = |class| lookup::module(class).filter(|&module| has_token(module, wanted));
    let found = class.find_in_mro(&own)?;
    // Where the MRO cannot be read, that search went through the bases depth first. It was needed,
    // because the interpreter takes a stand-in definition's address for its token. Only if it had
    // a choice can the order matter.
    let Some(native) =
        class.runtime().native.module_by_token.filter(|_| lookup::module(class) != Some(found))
    else {
        return Some(found);
    };
    if class.find_in_mro(&|class| own(class).filter(|&other| other != found)).is_none() {
        return Some(found);
    }
    // SAFETY: the call returns NULL or a reference that a class in the MRO holds.
    unsafe { Object::new(native(class.as_ptr(), native_token(found))) }.or(Some(found))
}

//! Checks that a later free-threaded CPython still lays out `PyModuleDef` as `def` assumes.
//!
//! A binary whose floor is below 3.15 must return such a struct from its `PyInit_` function, because
//! abi3audit rejects an exported `PyModExport_` there. PEP 803 makes the struct opaque, so CPython
//! may change it.

use core::ffi::CStr;

use pyo3_ffi as ffi;

use super::def::{self, Fields};
use super::query;
use crate::runtime::{Class, Raised, Result, Runtime, interpreter, is_in_a_binary, raise};

/// A module that every interpreter has, and that has a static definition in 3.15.
const SAMPLE: &CStr = c"sys";

/// Raises `ImportError` if the struct has changed.
pub fn verify(runtime: &Runtime) -> Result {
    if !runtime.version.may_change_module_def() || has_known_size(runtime)? && sample_fits(runtime)?
    {
        return Ok(());
    }
    Err(raise!(
        Import,
        "this free-threaded CPython has changed the layout of PyModuleDef, which slotshim needs \
         for a minimum version below 3.15; rebuild the extension for this version"
    ))
}

/// A definition is an object, and its class has the size of the struct.
fn has_known_size(runtime: &Runtime) -> Result<bool> {
    // SAFETY: the runtime is loaded, and this is a static class.
    let class = unsafe { Class::new(&raw mut ffi::PyModuleDef_Type) }.ok_or(Raised)?;
    Ok(class.any_size()? == runtime.offsets.object_size + size_of::<Fields>())
}

/// Whether one of the interpreter's own definitions has its name and its size where they belong.
/// The struct has the known size.
fn sample_fits(runtime: &Runtime) -> Result<bool> {
    let module = interpreter::import(runtime, SAMPLE)?;
    let Some(def) = module.object().is_module().then(|| def::of(module.object())).flatten() else {
        return Ok(true);
    };
    let fields = def::fields(runtime, def);
    // SAFETY: both words are within the struct, whatever they mean.
    let (name, size) = unsafe { ((*fields).name.cast::<u8>(), (*fields).size) };
    let has_byte = |(index, &byte): (usize, &u8)| {
        let place = name.wrapping_add(index);
        // SAFETY: what a loaded binary holds can be read.
        is_in_a_binary(place.cast()) && unsafe { *place } == byte
    };
    let is_named = SAMPLE.to_bytes_with_nul().iter().enumerate().all(has_byte);
    Ok(is_named && size == query::state_size(module.object())?)
}

//! Refuses the module functions that 3.8 would accept, and then call wrongly.

use pyo3_ffi::PyMethodDef;

use crate::runtime::{Result, Runtime, before_terminator};
use crate::slots::{Definition, Id, refuse};
use crate::types::build::methods::wants_class;

/// A module's function has no defining class. Later versions say so themselves.
pub fn check(runtime: &Runtime, definition: &Definition) -> Result {
    let table = definition.slots.get::<PyMethodDef>(Id::mod_methods);
    // SAFETY: the slot is absent or a terminated table.
    let functions = || unsafe { before_terminator(table, |function| function.ml_name.is_null()) };
    if runtime.version.passes_defining_class() || !functions().iter().any(wants_class) {
        return Ok(());
    }
    Err(refuse!(
        definition.subject(),
        System,
        "a function has a METH_METHOD flag but no class; remove the flag"
    ))
}

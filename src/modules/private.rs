//! Modules that own their substitute definition, and free it when they die.

use core::ffi::{c_int, c_void};
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject};

use super::record::Record;
use super::substitute::{self, Origin, Substitute};
use super::{def, def_slots, hooks};
use crate::runtime::{Buffer, Object, Owned, Raised, Result};
use crate::slots::{Definition, Id, LegacySlot};

/// Creates a module with a substitute of its own.
pub fn create(
    definition: &Definition,
    origin: Origin,
    spec: Object,
    api_version: c_int,
) -> Result<Owned> {
    let runtime = spec.runtime();
    let memory = Buffer::<u64>::with_capacity(substitute::size(runtime, definition).div_ceil(8))?;
    let def = NonNull::new(memory.terminated()).ok_or(Raised)?.cast();
    let place = substitute::at(runtime, def);
    // SAFETY: the memory is zeroed and large enough, and both results are new references.
    let (result, created) = unsafe {
        substitute::fill(runtime, def, definition, origin);
        let result = ffi::PyModule_FromDefAndSpec2(def.as_ptr(), spec.as_ptr(), api_version);
        (Owned::new(result), Owned::new((*place).created))
    };
    // Even after a failure, a module that points to the definition may live on in a cycle.
    let points_to_it =
        |made: &Owned| made.object().is_module() && def::of(made.object()) == Some(def);
    if created.as_ref().is_ok_and(points_to_it) {
        memory.into_raw();
        // SAFETY: the module now owns the definition, and is kept alive by `created`.
        hand_over(unsafe { &mut *place });
    }
    result
}

/// Makes the module free the substitute. CPython skips `m_free` while the state that `m_size` asks
/// for is missing, so `m_size` asks for none, and `exec` below allocates the state.
fn hand_over(substitute: &mut Substitute) {
    substitute.head.fields.size = -1;
    substitute.head.fields.hooks.free = Some(free);
    substitute.slots = LegacySlot::array([LegacySlot::new(Id::mod_exec, exec as _)]);
}

/// Gives a module its state and the author's own definition, if it has a substitute for that.
pub fn retire(module: Object, author: NonNull<PyModuleDef>) -> Result {
    let runtime = module.runtime();
    let Some(def) = def::of(module) else { return Ok(()) };
    if Record::of(runtime, def).and_then(Record::author) != Some(author) {
        return Ok(());
    }
    // SAFETY: this is a valid definition.
    let free_hook = unsafe { (*def::fields(runtime, def)).hooks.free };
    let is_from_this_copy = free_hook.map(|hook| hook as *const ()) == Some(free as *const ());
    // SAFETY: a substitute from this copy of the library has this field.
    if !is_from_this_copy || unsafe { (*substitute::at(runtime, def)).is_executed } {
        return Ok(());
    }
    // SAFETY: the author's definition is valid. Its size counts as it is now, as in CPython.
    def::allocate_state(module, unsafe { (*def::fields(runtime, author)).size })?;
    // SAFETY: substitutes for a definition exist only where modules have this field. The module was
    // the one owner of the substitute.
    unsafe {
        *def::place(module) = Some(author);
        ffi::PyMem_Free(def.as_ptr().cast());
    }
    Ok(())
}

/// The only slot of a substitute that its module owns.
unsafe extern "C" fn exec(module: *mut PyObject) -> c_int {
    // SAFETY: CPython calls a definition's functions with a module made from it.
    let Some(object) = (unsafe { Object::new(module) }) else { return 0 };
    let Some(def) = def::of(object) else { return 0 };
    let place = substitute::at(object.runtime(), def);
    // SAFETY: as above, and only this module has the definition.
    let (record, exec) = unsafe {
        (*place).is_executed = true;
        ((*place).head.record, (*place).exec)
    };
    if let Some(author) = record.author() {
        // SAFETY: the author's definition outlives its modules.
        return unsafe { def_slots::exec(object, author) }.map_or(-1, |()| 0);
    }
    match def::allocate_state(object, record.state_size) {
        // SAFETY: this is the author's function for this module.
        Ok(()) => exec.map_or(0, |exec| unsafe { exec(module) }),
        Err(Raised) => -1,
    }
}

/// Calls the author's function, and frees the substitute.
unsafe extern "C" fn free(module: *mut c_void) {
    // SAFETY: as in `exec`. CPython does not use the definition after `m_free`.
    unsafe {
        hooks::free::<Substitute>(module);
        ffi::PyMem_Free(ffi::PyModule_GetDef(module.cast()).cast());
    }
}

//! Keeps one metaclass for each interpreter, for every copy of the library.
//!
//! SEP 200 publishes it in `sys.modules`, and the first release looks nowhere else. Python code may
//! remove that entry, so the interpreter's own dict holds the metaclass too, and has the last word.

use core::ffi::CStr;

use pyo3_ffi as ffi;

use super::extension::shared_among;
use super::metaclass;
use crate::runtime::{Class, Object, Owned, Raised, Result, Runtime, flags, interpreter, raise};

const MODULE: &CStr = c"_extensibletype";
/// The key in that module's dict, and in the interpreter's.
const NAME: &CStr = c"extensibletype_v1";

/// `PyExtensibleType_Import`.
pub fn import(runtime: &'static Runtime) -> Result<Owned> {
    let name = Owned::text(runtime, NAME.to_bytes())?;
    let private = interpreter::dict(runtime)?;
    let Some(modules) = interpreter::modules(runtime)? else {
        // The interpreter is shutting down, and there is nowhere to publish the metaclass.
        return get(private, name.object())?
            .map_or_else(|| create_in(private, name.object()), checked);
    };
    let module = public_module(modules)?;
    // SAFETY: a module keeps its dict alive.
    let public =
        unsafe { Object::new(ffi::PyModule_GetDict(module.as_ptr())) }.ok_or_else(conflict)?;
    let published = get(public, name.object())?.map(checked).transpose()?;

    let metaclass = match (get(private, name.object())?, published) {
        (Some(held), _) => checked(held)?,
        (None, Some(published)) => set_default(private, name.object(), published.object())?,
        (None, None) => {
            // Threads race in the public dict, because the first release knows no other.
            let winner = match find_unpublished(runtime, name.object())? {
                Some(found) => set_default(public, name.object(), found.object())?,
                None => create_in(public, name.object())?,
            };
            set_default(private, name.object(), checked(winner)?.object())?
        }
    };
    set_default(public, name.object(), metaclass.object())?;
    Ok(metaclass)
}

/// The module in `sys.modules`, made if there is none.
fn public_module(modules: Object) -> Result<Owned> {
    let name = Owned::text(modules.runtime(), MODULE.to_bytes())?;
    let module = match get(modules, name.object())? {
        Some(module) => module,
        None => {
            // SAFETY: the result is a new reference.
            let new = unsafe { Owned::new(ffi::PyModule_NewObject(name.as_ptr())) }?;
            set_default(modules, name.object(), new.object())?
        }
    };
    if module.object().is_module() { Ok(module) } else { Err(conflict()) }
}

/// Makes the metaclass. Of two threads that both make one, the first wins.
fn create_in(dict: Object, name: Object) -> Result<Owned> {
    let new = metaclass::create(dict.runtime())?;
    let stored = set_default(dict, name, new.object());
    if stored.as_ref().ok().map(Owned::object) != Some(new.object()) {
        new.discard_class();
    }
    stored
}

/// A metaclass that the first release made in this interpreter, and that has left `sys.modules`.
fn find_unpublished(runtime: &Runtime, name: Object) -> Result<Option<Owned>> {
    // Without the GIL, the search would also find one that another thread has only half made.
    if runtime.version.free_threaded {
        return Ok(None);
    }
    let type_ = Class::type_(runtime);
    let metaclasses = type_.attribute(c"__subclasses__")?.call(&[*type_])?.object().to_tuple()?;
    for candidate in metaclasses.object().classes() {
        if is_shared(candidate) && belongs_here(candidate, name)? {
            return Ok(Some(candidate.to_owned()));
        }
    }
    Ok(None)
}

/// Before 3.12, `type.__subclasses__()` lists the classes of all interpreters, dead ones included.
/// This interpreter's collector knows only what refers to its own. On 3.8 there is one collector
/// for all, so there a class that still stands under its name somewhere is another interpreter's.
fn belongs_here(candidate: Class, name: Object) -> Result<bool> {
    let gc = interpreter::import(candidate.runtime(), c"gc")?;
    let referrers = gc.attribute(c"get_referrers")?.call(&[*candidate])?.object().to_tuple()?;
    if !candidate.runtime().version.collects_per_interpreter() {
        for dict in referrers.object().items().filter(|referrer| referrer.is(flags::DICT_SUBCLASS))
        {
            if get(dict, name)?.is_some() {
                return Ok(false);
            }
        }
    }
    // The class's own MRO is among the referrers only in the interpreter that made it.
    let mro = candidate.attribute(c"__mro__")?;
    Ok(referrers.object().items().any(|referrer| referrer == mro.object()))
}

fn is_shared(class: Class) -> bool {
    shared_among(class) == Some(class)
}

fn checked(found: Owned) -> Result<Owned> {
    if found.object().as_class().is_some_and(is_shared) { Ok(found) } else { Err(conflict()) }
}

fn conflict() -> Raised {
    raise!(
        Type,
        "_extensibletype.extensibletype_v1 is not slotshim's metaclass; another SEP 200 \
         implementation holds that name"
    )
}

fn get(dict: Object, key: Object) -> Result<Option<Owned>> {
    // SAFETY: both are live objects, and the second call returns a new reference.
    unsafe {
        match ffi::PySequence_Contains(dict.as_ptr(), key.as_ptr()) {
            ..0 => Err(Raised),
            0 => Ok(None),
            1.. => Owned::new(ffi::PyObject_GetItem(dict.as_ptr(), key.as_ptr())).map(Some),
        }
    }
}

fn set_default(dict: Object, key: Object, value: Object) -> Result<Owned> {
    dict.attribute(c"setdefault")?.call(&[key, value])
}

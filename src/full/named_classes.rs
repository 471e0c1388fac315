//! Built-in classes that the stable ABI does not name.
//!
//! Their symbols would not do, because the loader may copy such a struct into a program.

use core::ffi::{CStr, c_int};
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use pyo3_ffi::{PyObject, PyTypeObject};

use super::forward::known;
use crate::exports::arguments::quiet;
use crate::runtime::{
    Class, Obj, Object, Owned, Raised, Result, Runtime, errors_aside, interpreter, raise,
};

pub struct Named {
    find: fn(&Runtime) -> Result<Owned>,
    /// The class, once it is known to be static. Such a class is the same in every interpreter.
    class: AtomicPtr<PyTypeObject>,
}

pub static METHOD: Named = Named::new(|runtime| match known!(PyMethod_New: fn(Obj, Obj) -> Obj) {
    Some(new) => {
        let any = Class::type_(runtime).as_ptr();
        // SAFETY: the call binds any two objects, and returns a new reference.
        class_of(unsafe { Owned::new(new(any, any)) }?)
    }
    None => in_module(runtime, c"types", c"MethodType"),
});
static FUNCTION: Named = Named::new(|runtime| in_module(runtime, c"types", c"FunctionType"));
static CLASSMETHOD: Named = Named::new(|runtime| in_module(runtime, c"builtins", c"classmethod"));
static STATICMETHOD: Named = Named::new(|runtime| in_module(runtime, c"builtins", c"staticmethod"));
static FROZENDICT: Named = Named::new(|runtime| in_module(runtime, c"builtins", c"frozendict"));

fn class_of(object: Owned) -> Result<Owned> {
    Ok(object.object().class().ok_or(Raised)?.to_owned())
}

fn in_module(runtime: &Runtime, module: &CStr, name: &CStr) -> Result<Owned> {
    interpreter::import(runtime, module)?.attribute(name)
}

impl Named {
    const fn new(find: fn(&Runtime) -> Result<Owned>) -> Self {
        Self { find, class: AtomicPtr::new(null_mut()) }
    }

    pub fn get(&self) -> Result<Class<'static>> {
        let runtime = Runtime::require()?;
        // SAFETY: the runtime is loaded, and a static class is never freed.
        if let Some(class) = unsafe { Class::new(self.class.load(Ordering::Relaxed)) } {
            return Ok(class);
        }
        let found = (self.find)(runtime)?;
        let class = found.object().as_class();
        let class = class.ok_or_else(|| raise!(System, "a built-in class has been replaced"))?;
        self.class.store(Object::or_null(class.as_static()), Ordering::Relaxed);
        // SAFETY: its module keeps this class alive for as long as the interpreter runs.
        unsafe { Class::new(class.as_ptr()) }.ok_or(Raised)
    }

    fn address(&self) -> *mut PyTypeObject {
        let known = self.class.load(Ordering::Relaxed);
        if known.is_null() { Object::or_null(errors_aside(|| self.get()).ok()) } else { known }
    }
}

/// Returns `&PyMethod_Type`, or NULL if memory runs out. Never raises, like the three below.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_method_class() -> *mut PyTypeObject {
    METHOD.address()
}

/// Returns `&PyFunction_Type`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_function_class() -> *mut PyTypeObject {
    FUNCTION.address()
}

/// Returns `&PyClassMethod_Type`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_classmethod_class() -> *mut PyTypeObject {
    CLASSMETHOD.address()
}

/// Returns `&PyStaticMethod_Type`.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_staticmethod_class() -> *mut PyTypeObject {
    STATICMETHOD.address()
}

/// `PyFrozenDict_Check`, or 0 before 3.15. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_is_frozen_dict(obj: *mut PyObject) -> c_int {
    // SAFETY: the caller passes an object.
    let object = unsafe { quiet(obj) }.filter(|object| object.runtime().version.has_frozendict());
    let is_frozen = |class: Class| {
        // SAFETY: the runtime is loaded, and the address is NULL or a class's.
        unsafe { Class::new(FROZENDICT.address()) }.is_some_and(|frozen| class.extends(frozen))
    };
    object.and_then(Object::class).is_some_and(is_frozen).into()
}

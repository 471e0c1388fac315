//! Built-in classes that the stable ABI does not name.
//!
//! Their symbols would not do, because the loader may copy such a struct into a program. An import
//! fails at exit, and a module's attribute can be replaced. So each is found by its name among the
//! subclasses of `object`, where the built-in ones come first.

use core::ffi::{CStr, c_int};
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use pyo3_ffi::{self as ffi, PyObject, PyTypeObject};

use crate::compat::classes::plain_attribute;
use crate::exports::arguments::quiet;
use crate::runtime::{Class, Object, Raised, Result, Runtime, errors_aside, raise};

pub struct Named {
    name: &'static CStr,
    /// The class, once it is known to be static. Such a class is the same in every interpreter.
    class: AtomicPtr<PyTypeObject>,
}

pub static METHOD: Named = Named::new(c"method");
static FUNCTION: Named = Named::new(c"function");
static CLASSMETHOD: Named = Named::new(c"classmethod");
static STATICMETHOD: Named = Named::new(c"staticmethod");
static FROZENDICT: Named = Named::new(c"frozendict");

impl Named {
    const fn new(name: &'static CStr) -> Self {
        Self { name, class: AtomicPtr::new(null_mut()) }
    }

    pub fn get(&self) -> Result<Class<'static>> {
        let runtime = Runtime::require()?;
        // SAFETY: the runtime is loaded, and a static class is never freed.
        if let Some(class) = unsafe { Class::new(self.class.load(Ordering::Relaxed)) } {
            return Ok(class);
        }
        let all = Class::object(runtime).attribute(c"__subclasses__")?.call(&[])?;
        for class in all.object().to_tuple()?.object().classes() {
            let name = plain_attribute(class, c"__name__")?;
            // SAFETY: the name is a `str`.
            if unsafe { ffi::PyUnicode_CompareWithASCIIString(name.as_ptr(), self.name.as_ptr()) }
                == 0
            {
                self.class.store(Object::or_null(class.as_static()), Ordering::Relaxed);
                // SAFETY: the interpreter keeps its own classes alive for as long as it runs.
                return unsafe { Class::new(class.as_ptr()) }.ok_or(Raised);
            }
        }
        Err(raise!(System, "this CPython lacks a built-in class that slotshim needs"))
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

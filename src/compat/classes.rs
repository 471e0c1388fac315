//! The names of a class, freezing it, and subscripting it.

use core::ffi::{CStr, c_int};

use pyo3_ffi::{self as ffi, PyGetSetDef, PyObject, PyTypeObject};

use crate::exports::arguments::{Function, new_reference, status};
use crate::runtime::{
    Class, Native, Obj, Object, Owned, Raised, Result, Type, When, check, flags, missing, native,
    raise, type_slots,
};
use crate::types::inspect::subtype;
use crate::types::plan::is_mutable;

/// Asks the interpreter's function for one of a class's names, or else `emulate`.
///
/// # Safety
/// `cls` is NULL or a live object, and `native` returns a new reference for any class.
unsafe fn name_of(
    function: Function,
    cls: Type,
    native: Native<unsafe extern "C" fn(Type) -> Obj>,
    emulate: fn(Class) -> Result<Owned>,
) -> Obj {
    new_reference(|| {
        // SAFETY: the caller's promise.
        let class = unsafe { function.class(cls) }?;
        if native.found().is_none() && class.runtime().version.is_known() {
            return emulate(class);
        }
        // SAFETY: the caller's promise.
        unsafe { Owned::new(native.require()?(cls)) }
    })
}

/// An attribute as `type` itself computes it, which no metaclass can override.
pub fn plain_attribute(class: Class, name: &CStr) -> Result<Owned> {
    // SAFETY: every entry before the terminator has a name.
    let is_it = |entry: &&PyGetSetDef| unsafe { CStr::from_ptr(entry.name) } == name;
    match type_slots::getsets(class.runtime().version).iter().find(is_it) {
        // SAFETY: the getters of `type` take any class, and return a new reference.
        Some(&PyGetSetDef { get: Some(get), closure, .. }) => unsafe {
            Owned::new(get(class.as_ptr(), closure))
        },
        _ => class.attribute(name),
    }
}

/// Returns the class's `__name__`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetName(cls: *mut PyTypeObject) -> *mut PyObject {
    let native = native!(PyType_GetName: fn(Type) -> Obj);
    let emulate = |class: Class| plain_attribute(class, c"__name__");
    // SAFETY: the caller's own argument.
    unsafe { name_of(Function("PyType_GetName"), cls, native, emulate) }
}

/// Returns the class's `__qualname__`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetQualName(cls: *mut PyTypeObject) -> *mut PyObject {
    let native = native!(PyType_GetQualName: fn(Type) -> Obj);
    let emulate = |class: Class| plain_attribute(class, c"__qualname__");
    // SAFETY: the caller's own argument.
    unsafe { name_of(Function("PyType_GetQualName"), cls, native, emulate) }
}

/// Returns the class's `__module__`, which may be any object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleName(cls: *mut PyTypeObject) -> *mut PyObject {
    let native = native!(PyType_GetModuleName: fn(Type) -> Obj);
    let emulate = |class: Class| plain_attribute(class, c"__module__");
    // SAFETY: the caller's own argument.
    unsafe { name_of(Function("PyType_GetModuleName"), cls, native, emulate) }
}

/// Returns "module.qualname". A module that is "builtins", "__main__" or not a `str` is omitted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetFullyQualifiedName(
    cls: *mut PyTypeObject,
) -> *mut PyObject {
    let native = native!(PyType_GetFullyQualifiedName: fn(Type) -> Obj);
    let emulate = |class: Class| full_name(class, b'.');
    // SAFETY: the caller's own argument.
    unsafe { name_of(Function("PyType_GetFullyQualifiedName"), cls, native, emulate) }
}

/// A static class keeps the dot in its name, whatever the separator.
pub(super) fn full_name(class: Class, separator: u8) -> Result<Owned> {
    if !class.has(flags::HEAPTYPE) {
        return Owned::text(class.runtime(), class.name().to_bytes());
    }
    let name = plain_attribute(class, c"__qualname__")?;
    let module = plain_attribute(class, c"__module__")?;
    if !is_worth_naming(module.object()) {
        return Ok(name);
    }
    let (module, name) = (module.as_ptr::<PyObject>(), name.as_ptr::<PyObject>());
    let separator = c_int::from(separator);
    // SAFETY: both objects are `str`, and the result is a new reference.
    unsafe { Owned::new(ffi::PyUnicode_FromFormat(c"%U%c%U".as_ptr(), module, separator, name)) }
}

fn is_worth_naming(module: Object) -> bool {
    // SAFETY: this is called only for a `str`.
    let is = |text: &CStr| unsafe {
        ffi::PyUnicode_CompareWithASCIIString(module.as_ptr(), text.as_ptr()) == 0
    };
    module.is(flags::UNICODE_SUBCLASS) && !is(c"builtins") && !is(c"__main__")
}

/// Sets `Py_TPFLAGS_IMMUTABLETYPE` on a class whose ancestors are all immutable. Returns 0 or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_Freeze(cls: *mut PyTypeObject) -> c_int {
    status(|| {
        // SAFETY: the caller passes an object or NULL.
        let class = unsafe { Function("PyType_Freeze").class(cls) }?;
        match native!(PyType_Freeze: fn(Type) -> c_int).found() {
            // SAFETY: this is a class.
            Some(native) => check(unsafe { native(cls) }),
            None if class.runtime().version.is_known() => freeze(class),
            None => Err(missing(c"PyType_Freeze")),
        }
    })
}

fn freeze(class: Class) -> Result {
    if !class.has(flags::READY) {
        return Err(raise!(
            Type,
            "unable to get the type MRO of '{class}'; call PyType_Ready first"
        ));
    }
    if !class.runtime().version.has_restricting_flags() {
        // There, `is_mutable` must be able to recognise a Python class.
        subtype::learn(class.runtime())?;
    }
    let mutable = |base: Class| (base != class && is_mutable(base)).then(|| base.to_owned());
    if let Some(base) = class.find_in_mro(When::Running, mutable) {
        let base = base.object().as_any_class().ok_or(Raised)?;
        return Err(raise!(
            Type,
            "Creating immutable type {class} from mutable base {base} is an error; call \
             PyType_Freeze on the base first"
        ));
    }
    // SAFETY: the version is known, and the flag changes nothing about existing instances.
    unsafe {
        class.set_flags(class.flags() | flags::IMMUTABLETYPE);
        ffi::PyType_Modified(class.as_ptr());
    }
    Ok(())
}

/// Returns `types.GenericAlias(origin, args)`. 3.8 has no such class, so there it raises the
/// `TypeError` that `list[int]` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_Py_GenericAlias(
    origin: *mut PyObject,
    args: *mut PyObject,
) -> *mut PyObject {
    new_reference(|| {
        let function = Function("Py_GenericAlias");
        // SAFETY: the caller passes objects or NULL.
        let (object, _) = unsafe { (function.object(origin)?, function.object(args)?) };
        let native = native!(Py_GenericAlias: fn(Obj, Obj) -> Obj).found().ok_or_else(|| {
            raise!(Type, "'{}' object is not subscriptable before Python 3.9", object.class_name())
        })?;
        // SAFETY: both are objects, and the result is a new reference.
        unsafe { Owned::new(native(origin, args)) }
    })
}

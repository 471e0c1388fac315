//! `METH_METHOD` on 3.8, which ignores the flag and would call the function without its class.
//!
//! The interpreter makes its usual descriptor, which already holds the defining class. That object
//! is then moved to a class of the same layout, which binds and calls it as later versions do.

use core::ffi::{CStr, c_int, c_void};
use core::mem::transmute;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyMethodDef, PyType_Spec, destructor};

use super::write;
use crate::runtime::fields::{MethodDescriptor, ThreadState, tp};
use crate::runtime::{
    Class, Obj, Object, Owned, Raised, Result, Runtime, before_terminator, flags, native,
};
use crate::slots::{Id, LegacySlot};
use crate::types::inspect::slot;

/// The bit of a vectorcall's count that lets the callee overwrite the word before the arguments.
pub const ARGUMENTS_OFFSET: usize = 1 << (usize::BITS - 1);

const METH_METHOD: c_int = 0x200;
/// pyo3-ffi lacks this one at the lowest floor.
const METH_FASTCALL: c_int = 0x80;
const CONVENTION: c_int = METH_METHOD | METH_FASTCALL | ffi::METH_KEYWORDS;
const OTHER_CONVENTIONS: c_int = ffi::METH_VARARGS | ffi::METH_NOARGS | ffi::METH_O;

pub fn wants_class(method: &PyMethodDef) -> bool {
    method.ml_flags & METH_METHOD != 0
}

/// Refuses a method that has `METH_METHOD` with another calling convention, or with `forbidden`.
pub fn check_flags(method: &PyMethodDef, forbidden: c_int) -> Result {
    if method.ml_flags & (CONVENTION | OTHER_CONVENTIONS | forbidden) == CONVENTION {
        return Ok(());
    }
    let message = c"%s() method: bad call flags for METH_METHOD";
    // SAFETY: a method's name is a C string.
    unsafe { ffi::PyErr_Format(ffi::PyExc_SystemError, message.as_ptr(), method.ml_name) };
    Err(Raised)
}

/// Checks the methods of a class that is about to be readied. If any needs the emulation, returns
/// the class for its descriptor, so that nothing can fail once that descriptor exists.
pub fn prepare(class: Class) -> Result<Option<Owned>> {
    if class.runtime().version.passes_defining_class() {
        return Ok(None);
    }
    let table = slot::get(class, Id::tp_methods).cast::<PyMethodDef>();
    // SAFETY: the slot is NULL or a terminated table that outlives the class.
    let table = unsafe { before_terminator(table, |method| method.ml_name.is_null()) };
    let mut is_needed = false;
    for method in table.iter().filter(|method| wants_class(method)) {
        check_flags(method, ffi::METH_STATIC)?;
        is_needed = true;
    }
    is_needed.then(|| descriptor_class(class.runtime())).transpose()
}

/// Converts each descriptor in the namespace of `class` that needs it.
pub fn convert_all(class: Class, descriptor_class: Object) {
    let Some(dict) = class.dict() else { return };
    let (mut position, mut value) = (0, null_mut());
    // SAFETY: the dict gives live objects, and a conversion runs no code that changes it.
    unsafe {
        while ffi::PyDict_Next(dict.as_ptr(), &mut position, null_mut(), &mut value) != 0 {
            Object::new(value).inspect(|&value| convert(value, descriptor_class));
        }
    }
}

/// Does nothing unless the object is the interpreter's descriptor for a `METH_METHOD` method.
pub fn convert(object: Object, descriptor_class: Object) {
    let kinds = [&raw mut ffi::PyMethodDescr_Type, &raw mut ffi::PyClassMethodDescr_Type];
    let fields = object.as_ptr::<MethodDescriptor>();
    // SAFETY: on 3.8, both kinds and `descriptor_class` have these fields. The kinds are static, so
    // only the new class needs a reference from the object.
    unsafe {
        if kinds.contains(&*object.type_field()) && wants_class(&*(*fields).method) {
            (*fields).vectorcall = Some(call);
            *object.type_field() = descriptor_class.to_owned().into_ptr();
        }
    }
}

/// The interpreter's `method_descriptor`.
fn model(_: &Runtime) -> Class<'static> {
    // SAFETY: the address of a static type is not NULL.
    unsafe { Class::new(&raw mut ffi::PyMethodDescr_Type).unwrap_unchecked() }
}

/// A new class for converted descriptors, which keep it alive. `method_descriptor` cannot be a
/// base, so it takes the slots one by one.
pub fn descriptor_class(runtime: &Runtime) -> Result<Owned> {
    const IDS: [Id; 8] = [
        Id::tp_dealloc,
        Id::tp_descr_get,
        Id::tp_call,
        Id::tp_getset,
        Id::tp_members,
        Id::tp_methods,
        Id::tp_repr,
        Id::tp_traverse,
    ];
    let value = |id| match id {
        Id::tp_dealloc => dealloc as *mut c_void,
        Id::tp_descr_get => bind as *mut c_void,
        _ => slot::get(model(runtime), id),
    };
    let entries = IDS.into_iter().map(|id| LegacySlot::new(id, value(id)));
    let mut slots = LegacySlot::array::<{ IDS.len() + 1 }>(entries);
    let mut spec = PyType_Spec {
        name: c"slotshim.method_descriptor".as_ptr(),
        basicsize: size_of::<MethodDescriptor>() as c_int,
        itemsize: 0,
        flags: flags::HAVE_GC | flags::HAVE_VERSION_TAG,
        slots: slots.as_mut_ptr().cast(),
    };
    // SAFETY: the specification is complete, its name is static, and the result is a new reference.
    let object = unsafe { Owned::new(ffi::PyType_FromSpec(&mut spec)) }?;
    // SAFETY: this is 3.8, whose specifications cannot say these things, and the class is unused.
    unsafe {
        let class = Class::new(object.as_ptr()).unwrap_unchecked();
        *class.field(tp::VECTORCALL_OFFSET) = core::mem::offset_of!(MethodDescriptor, vectorcall);
        class.set_flags(class.flags() | flags::HAVE_VECTORCALL);
        write::slot(class, Id::tp_new, null_mut());
    }
    Ok(object)
}

unsafe extern "C" fn dealloc(descriptor: Object) {
    let class = Object::or_null(descriptor.class());
    // SAFETY: the object has the model's layout, and owns a reference to its class.
    unsafe {
        let free: destructor = transmute(slot::get(model(descriptor.runtime()), Id::tp_dealloc));
        free(descriptor.as_ptr());
        ffi::Py_DecRef(class);
    }
}

/// `tp_descr_get`.
unsafe extern "C" fn bind(this: Object, instance: Option<Object>, owner: Option<Object>) -> Obj {
    // SAFETY: the interpreter passes a converted descriptor.
    let descriptor = unsafe { &*this.as_ptr::<MethodDescriptor>() };
    let receiver = match instance {
        _ if is_class_method(descriptor) => owner.or_else(|| Some(*instance?.class()?)),
        None => return this.to_owned().into_ptr(),
        Some(_) => instance,
    };
    match (check_receiver(descriptor, receiver), native!(PyMethod_New: fn(Obj, Obj) -> Obj).found())
    {
        // SAFETY: both are live objects. Every build of 3.8 exports the function.
        (Ok(receiver), Some(native)) => unsafe { native(this.as_ptr(), receiver.as_ptr()) },
        _ => null_mut(),
    }
}

/// A converted descriptor's vectorcall function. The first argument is the receiver.
unsafe extern "C" fn call(this: Obj, arguments: *const Obj, count: usize, names: Obj) -> Obj {
    let count = count & !ARGUMENTS_OFFSET;
    // SAFETY: the interpreter passes a converted descriptor, and `count` live arguments.
    unsafe {
        let descriptor = &*this.cast::<MethodDescriptor>();
        let first = if count == 0 { None } else { Object::new(*arguments) };
        let Ok(receiver) = check_receiver(descriptor, first) else { return null_mut() };
        let (method, class) = (&*descriptor.method, descriptor.class.cast());
        invoke(method, receiver.as_ptr(), class, arguments.add(1), count - 1, names)
    }
}

fn is_class_method(descriptor: &MethodDescriptor) -> bool {
    // SAFETY: a method's definition outlives its descriptor.
    unsafe { (*descriptor.method).ml_flags & ffi::METH_CLASS != 0 }
}

/// A method takes an instance of its defining class, and a class method takes a subclass.
#[inline(never)]
fn check_receiver<'a>(
    descriptor: &MethodDescriptor,
    receiver: Option<Object<'a>>,
) -> Result<Object<'a>> {
    // SAFETY: a descriptor keeps its class alive, and is converted only once the runtime is loaded.
    let defining = unsafe { Class::new(descriptor.class).unwrap_unchecked() };
    let (class, message): (_, &CStr) = if is_class_method(descriptor) {
        (receiver.and_then(Object::as_class), c"descriptor '%U' requires a subtype of '%s'")
    } else {
        (receiver.and_then(Object::class), c"descriptor '%U' requires a '%s' object")
    };
    receiver.filter(|_| class.is_some_and(|class| class.extends(defining))).ok_or_else(|| {
        let name = defining.name().as_ptr();
        // SAFETY: the descriptor's name is a `str`, and the class's is a C string.
        unsafe { ffi::PyErr_Format(ffi::PyExc_TypeError, message.as_ptr(), descriptor.name, name) };
        Raised
    })
}

/// Calls a method's function, and counts that towards the recursion limit.
///
/// # Safety
/// This is 3.8, the method has passed `check_flags`, and the rest is what its function takes.
pub unsafe fn invoke(
    method: &PyMethodDef,
    receiver: Obj,
    class: Obj,
    arguments: *const Obj,
    count: usize,
    names: Obj,
) -> Obj {
    type Function = unsafe extern "C" fn(Obj, Obj, *const Obj, usize, Obj) -> Obj;
    // SAFETY: the caller's promise. The GIL is held, so this thread has a state.
    unsafe {
        let depth = &raw mut (*ffi::PyThreadState_Get().cast::<ThreadState>()).recursion_depth;
        if *depth >= ffi::Py_GetRecursionLimit() {
            let message = c"maximum recursion depth exceeded";
            return ffi::PyErr_Format(ffi::PyExc_RecursionError, message.as_ptr());
        }
        let function: Function = transmute(method.ml_meth);
        *depth += 1;
        let result = function(receiver, class, arguments, count, names);
        *depth -= 1;
        result
    }
}

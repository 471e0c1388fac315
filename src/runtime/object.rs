//! Borrowed and owned references to Python objects.
//!
//! Reference counts change only through `Py_IncRef` and `Py_DecRef`, so the library assumes
//! nothing about immortality or free threading.

use core::ffi::CStr;
use core::marker::PhantomData;
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyObject};

use super::error::{Raised, Result};
use super::state::Runtime;

/// A borrowed reference. Its existence shows that the runtime is loaded.
///
/// `'a` is the lifetime of the argument or the `Owned` that it came from. What is read from a field
/// or a container gets the same lifetime, but Python code could replace it sooner, so call
/// `to_owned` before running any. Methods that only read fields need no GIL; the others do.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Object<'a>(NonNull<PyObject>, PhantomData<&'a PyObject>);

impl<'a> Object<'a> {
    /// # Safety
    /// The runtime is loaded, and `pointer` is NULL or an object that lives for `'a`.
    pub unsafe fn new<T>(pointer: *mut T) -> Option<Self> {
        NonNull::new(pointer.cast()).map(|pointer| Self(pointer, PhantomData))
    }

    pub fn as_ptr<T>(self) -> *mut T {
        self.0.as_ptr().cast()
    }

    /// The address of an object or a class, or NULL.
    pub fn or_null<T>(object: Option<impl Into<Self>>) -> *mut T {
        object.map_or(core::ptr::null_mut(), |object| object.into().as_ptr())
    }

    pub fn runtime(self) -> &'static Runtime {
        // SAFETY: `new` requires it.
        unsafe { Runtime::assume_loaded() }
    }

    /// The address `offset` bytes into the object.
    pub fn at<T>(self, offset: usize) -> *mut T {
        self.as_ptr::<T>().wrapping_byte_add(offset)
    }

    /// The place of `ob_type`, the last field of `PyObject`, on versions with known structs.
    pub fn type_field(self) -> *mut *mut ffi::PyTypeObject {
        self.at(self.runtime().offsets.object_type())
    }

    /// The place of `ob_size`, which follows `PyObject`, on versions with known structs.
    pub fn size_field(self) -> *mut isize {
        self.at(self.runtime().offsets.object_size)
    }

    /// `tuple(self)`.
    pub fn to_tuple(self) -> Result<Owned> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Owned::new(ffi::PySequence_Tuple(self.as_ptr())) }
    }

    /// The UTF-8 of a `str`, as `bytes`. Any other object raises `TypeError`.
    pub fn to_utf8(self) -> Result<Owned> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Owned::new(ffi::PyUnicode_AsUTF8String(self.as_ptr())) }
    }

    pub fn to_owned(self) -> Owned {
        // SAFETY: the object is live.
        unsafe { ffi::Py_IncRef(self.as_ptr()) };
        Owned(Object(self.0, PhantomData))
    }

    pub fn attribute(self, name: &CStr) -> Result<Owned> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Owned::new(ffi::PyObject_GetAttrString(self.as_ptr(), name.as_ptr())) }
    }

    /// What this class's descriptor `name` gives for an instance, whatever a subclass overrides.
    pub fn attribute_for(self, name: &CStr, instance: Self) -> Result<Owned> {
        self.attribute(name)?.attribute(c"__get__")?.call(&[instance])
    }

    /// `super(self, instance)`.
    pub fn super_for(self, instance: Self) -> Result<Owned> {
        // SAFETY: `super` is a static type.
        unsafe { Self::new(&raw mut ffi::PySuper_Type) }.ok_or(Raised)?.call(&[self, instance])
    }

    /// Calls the object with positional arguments.
    pub fn call(self, arguments: &[Object]) -> Result<Owned> {
        let arguments = Owned::tuple(self.runtime(), arguments)?;
        // SAFETY: the arguments are a tuple, and the result is a new reference.
        unsafe { Owned::new(ffi::PyObject_CallObject(self.as_ptr(), arguments.as_ptr())) }
    }
}

/// A strong reference, released when dropped.
pub struct Owned(Object<'static>);

impl Owned {
    /// # Safety
    /// The runtime is loaded, and `pointer` is a new reference, or NULL with an exception set.
    pub unsafe fn new(pointer: *mut PyObject) -> Result<Self> {
        // SAFETY: the caller's promise.
        unsafe { Object::new(pointer) }.map(Self).ok_or(Raised)
    }

    /// A `str`, from UTF-8.
    pub fn text(_: &Runtime, text: &[u8]) -> Result<Self> {
        // SAFETY: the call reads that many bytes and returns a new reference.
        unsafe {
            Self::new(ffi::PyUnicode_FromStringAndSize(text.as_ptr().cast(), text.len() as isize))
        }
    }

    pub fn int(_: &Runtime, number: i64) -> Result<Self> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Self::new(ffi::PyLong_FromLongLong(number)) }
    }

    /// A new `object()`, which no container holds yet.
    pub fn placeholder(_: &Runtime) -> Result<Self> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Self::new(ffi::PyType_GenericAlloc(&raw mut ffi::PyBaseObject_Type, 0)) }
    }

    pub fn tuple(_: &Runtime, items: &[Object]) -> Result<Self> {
        // SAFETY: the result is a new reference.
        let tuple = unsafe { Self::new(ffi::PyTuple_New(items.len() as isize)) }?;
        for (index, item) in (0..).zip(items) {
            // SAFETY: the tuple is new and has this place, which takes over the reference.
            unsafe { ffi::PyTuple_SetItem(tuple.as_ptr(), index, item.to_owned().into_ptr()) };
        }
        Ok(tuple)
    }

    /// Borrows the object, for no longer than this reference lives.
    pub fn object(&self) -> Object<'_> {
        self.0
    }

    pub fn as_ptr<T>(&self) -> *mut T {
        self.0.as_ptr()
    }

    pub fn attribute(&self, name: &CStr) -> Result<Self> {
        self.0.attribute(name)
    }

    pub fn call(&self, arguments: &[Object]) -> Result<Self> {
        self.0.call(arguments)
    }

    pub fn into_ptr<T>(self) -> *mut T {
        core::mem::ManuallyDrop::new(self).as_ptr()
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: this value owns one reference.
        unsafe { ffi::Py_DecRef(self.as_ptr()) }
    }
}

//! Borrowed and owned references to Python objects.
//!
//! Reference counts change only through `Py_IncRef` and `Py_DecRef`, so the library assumes
//! nothing about immortality or free threading.

use core::ffi::CStr;
use core::ops::Deref;
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyObject};

use super::{Class, Raised, Result, Runtime, flags};

/// A borrowed reference. Its existence shows that the runtime is loaded.
///
/// It is used only while the argument, `Owned` or container that it came from keeps the object
/// alive. Methods that only read fields need no GIL; the others do.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Object(NonNull<PyObject>);

impl Object {
    /// # Safety
    /// The runtime is loaded, and `pointer` is NULL or a live object.
    #[inline(always)]
    pub unsafe fn new<T>(pointer: *mut T) -> Option<Self> {
        NonNull::new(pointer.cast()).map(Self)
    }

    #[inline(always)]
    pub fn as_ptr<T>(self) -> *mut T {
        self.0.as_ptr().cast()
    }

    pub fn or_null<T>(object: Option<Self>) -> *mut T {
        object.map_or(core::ptr::null_mut(), Self::as_ptr)
    }

    #[inline(always)]
    pub fn runtime(self) -> &'static Runtime {
        // SAFETY: `new` requires it.
        unsafe { Runtime::assume_loaded() }
    }

    /// The address `offset` bytes into the object.
    #[inline(always)]
    pub fn at<T>(self, offset: usize) -> *mut T {
        self.as_ptr::<T>().wrapping_byte_add(offset)
    }

    /// The place of `ob_type`, the last field of `PyObject`, on versions with known structs.
    #[inline(always)]
    pub fn type_field(self) -> *mut *mut ffi::PyTypeObject {
        self.at(self.runtime().offsets.object_size - size_of::<usize>())
    }

    /// The place of `ob_size`, which follows `PyObject`, on versions with known structs.
    #[inline(always)]
    pub fn size_field(self) -> *mut isize {
        self.at(self.runtime().offsets.object_size)
    }

    /// `None` for a static type that has not been readied.
    #[inline]
    pub fn class(self) -> Option<Class> {
        // SAFETY: the object is live, and keeps its type alive.
        unsafe {
            Class::new(match self.runtime().native.type_of.found() {
                Some(native) => native(self.as_ptr()),
                None => *self.type_field(),
            })
        }
    }

    /// Whether the object's class has one of the `*_SUBCLASS` flags.
    #[inline]
    pub fn is(self, flag: u32) -> bool {
        self.class().is_some_and(|class| class.has(flag))
    }

    #[inline]
    pub fn as_class(self) -> Option<Class> {
        // SAFETY: the flag says that this is a type object.
        self.is(flags::TYPE_SUBCLASS).then(|| unsafe { Class::new(self.as_ptr()) })?
    }

    pub fn is_module(self) -> bool {
        // SAFETY: `module` is a static type.
        let module = unsafe { Class::new(&raw mut ffi::PyModule_Type) };
        self.class().zip(module).is_some_and(|(class, module)| class.extends(module))
    }

    /// The items of a tuple. Nothing for any other object.
    #[inline(never)]
    pub fn items(self) -> Items {
        // SAFETY: the object is a tuple.
        let length =
            self.is(flags::TUPLE_SUBCLASS).then(|| unsafe { ffi::PyTuple_Size(self.as_ptr()) });
        Items { tuple: self, index: 0, length: length.unwrap_or(0) }
    }

    /// The items of a tuple, up to the first that is not a class.
    pub fn classes(self) -> Classes {
        Classes(self.items())
    }

    /// `tuple(self)`.
    pub fn to_tuple(self) -> Result<Owned> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Owned::new(ffi::PySequence_Tuple(self.as_ptr())) }
    }

    pub fn to_owned(self) -> Owned {
        // SAFETY: the object is live.
        unsafe { ffi::Py_IncRef(self.as_ptr()) };
        Owned(self)
    }

    pub fn attribute(self, name: &CStr) -> Result<Owned> {
        // SAFETY: the call returns a new reference, or NULL with an exception.
        unsafe { Owned::new(ffi::PyObject_GetAttrString(self.as_ptr(), name.as_ptr())) }
    }

    /// Calls the object with up to two arguments.
    pub fn call(self, arguments: [Option<Self>; 2]) -> Result<Owned> {
        let [first, second] = arguments.map(Self::or_null::<PyObject>);
        let end = core::ptr::null_mut::<PyObject>();
        // SAFETY: the arguments end at the first NULL, and the result is a new reference.
        unsafe { Owned::new(ffi::PyObject_CallFunctionObjArgs(self.as_ptr(), first, second, end)) }
    }
}

pub struct Items {
    tuple: Object,
    index: isize,
    pub length: isize,
}

impl Iterator for Items {
    type Item = Object;

    #[inline(never)]
    fn next(&mut self) -> Option<Object> {
        if self.index >= self.length {
            return None;
        }
        self.index += 1;
        // SAFETY: the index is in range, and the tuple keeps its items alive.
        unsafe { Object::new(ffi::PyTuple_GetItem(self.tuple.as_ptr(), self.index - 1)) }
    }
}

pub struct Classes(Items);

impl Iterator for Classes {
    type Item = Class;

    #[inline(never)]
    fn next(&mut self) -> Option<Class> {
        self.0.next()?.as_class()
    }
}

/// A strong reference, released when dropped.
pub struct Owned(Object);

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

    /// A tuple of one object.
    pub fn singleton(item: Object) -> Result<Self> {
        // SAFETY: one live object follows the count, and the result is a new reference.
        unsafe { Self::new(ffi::PyTuple_Pack(1, item.as_ptr::<PyObject>())) }
    }

    pub fn into_ptr<T>(self) -> *mut T {
        core::mem::ManuallyDrop::new(self).as_ptr()
    }
}

impl Deref for Owned {
    type Target = Object;

    fn deref(&self) -> &Object {
        &self.0
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: this value owns one reference.
        unsafe { ffi::Py_DecRef(self.as_ptr()) }
    }
}

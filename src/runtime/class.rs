//! Reads type objects, without allocating or running Python code.

use core::ffi::{CStr, c_char, c_ulong};
use core::fmt;
use core::ops::Deref;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyTypeObject};

use super::error::{Raised, Result};
use super::fields::tp;
use super::flags;
use super::object::{Object, Owned};
use super::state::Runtime;
use super::text::Name;
use super::type_slots;

/// A borrowed reference to a type object, under the rules of `Object`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Class<'a>(Object<'a>);

impl<'a> Deref for Class<'a> {
    type Target = Object<'a>;

    fn deref(&self) -> &Object<'a> {
        &self.0
    }
}

impl<'a> From<Class<'a>> for Object<'a> {
    fn from(class: Class<'a>) -> Self {
        class.0
    }
}

/// In a message, a class stands for its name.
impl fmt::Display for Class<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Name(self.name()).fmt(out)
    }
}

impl<'a> Object<'a> {
    /// Returns `None` for a static type that has not been readied.
    pub fn class(self) -> Option<Class<'a>> {
        // SAFETY: the object is live, and keeps its type alive.
        unsafe {
            Class::new(match self.runtime().native.type_of.found() {
                Some(native) => native(self.as_ptr()),
                None => *self.type_field(),
            })
        }
    }

    /// The name of the object's class, for a message.
    pub fn class_name(self) -> Name<'static> {
        Name(self.class().map_or(c"type", Class::name))
    }

    /// Whether the object's class has one of the `*_SUBCLASS` flags.
    #[inline]
    pub fn is(self, flag: u32) -> bool {
        self.class().is_some_and(|class| class.has(flag))
    }

    #[inline]
    pub fn is_module(self) -> bool {
        // SAFETY: `module` is a static type.
        let module = unsafe { Class::new(&raw mut ffi::PyModule_Type) };
        self.class().zip(module).is_some_and(|(class, module)| class.extends(module))
    }

    /// The object as a class, if it is one whose metaclass is ready.
    #[inline]
    pub fn as_class(self) -> Option<Class<'a>> {
        self.is(flags::TYPE_SUBCLASS).then_some(Class(self))
    }

    /// The object as a class, even if it is a static one that nobody has readied. Such a class may
    /// have no metaclass yet, or one that has not inherited its flags.
    pub fn as_any_class(self) -> Option<Class<'a>> {
        let is_metaclass = |own: Class| own.chain().any(|base| base.has(flags::TYPE_SUBCLASS));
        self.class().is_none_or(is_metaclass).then_some(Class(self))
    }
}

impl Owned {
    /// Frees a new heap class now. Its cycles would keep it in `__subclasses__()` until the next
    /// collection. A free-threaded build frees classes only in a collection, and there another
    /// thread may have reached this one through its bases, so it is left intact.
    pub fn discard_class(self) {
        if self.object().runtime().version.free_threaded {
            return;
        }
        // SAFETY: this is what the collector does to a heap class, and it leaves any exception set.
        unsafe { type_slots::clear(self.object().runtime().version)(self.as_ptr()) };
    }
}

/// Defines a function for each of these built-in classes.
macro_rules! built_in {
    ($($name:ident = $symbol:ident;)*) => {$(
        pub fn $name(_: &Runtime) -> Self {
            // SAFETY: the address of a static type is not NULL.
            unsafe { Self::new(&raw mut ffi::$symbol).unwrap_unchecked() }
        }
    )*};
}

impl<'a> Class<'a> {
    /// # Safety
    /// The runtime is loaded, and `pointer` is NULL or a live type object.
    pub unsafe fn new(pointer: *mut PyTypeObject) -> Option<Self> {
        // SAFETY: the caller's promise.
        unsafe { Object::new(pointer) }.map(Self)
    }

    built_in! {
        type_ = PyType_Type;
        object = PyBaseObject_Type;
        int = PyLong_Type;
        str = PyUnicode_Type;
        bytes = PyBytes_Type;
        dict_ = PyDict_Type;
    }

    /// The class, if it is a static one. Those are never freed.
    pub fn as_static(self) -> Option<Class<'static>> {
        // SAFETY: the class is live, and stays so if it is no heap class.
        unsafe { Class::new(self.as_ptr()) }.filter(|class| !class.has(flags::HEAPTYPE))
    }

    /// A field of `PyTypeObject`. Callers ask only on known versions.
    fn read<T: Copy>(self, index: u8) -> T {
        // SAFETY: each caller passes a field of `fields::tp`, and that field's type.
        unsafe { *self.field(index) }
    }

    /// `tp_basicsize`. This and the three methods below are for known versions only.
    pub fn size(self) -> usize {
        self.read(tp::BASICSIZE)
    }

    pub fn item_size(self) -> usize {
        self.read(tp::ITEMSIZE)
    }

    pub fn dict_offset(self) -> isize {
        self.read(tp::DICTOFFSET)
    }

    pub fn weaklist_offset(self) -> isize {
        self.read(tp::WEAKLISTOFFSET)
    }

    /// `tp_basicsize`, on any version.
    pub fn any_size(self) -> Result<usize> {
        if self.runtime().version.is_known() {
            return Ok(self.size());
        }
        self.size_attribute(c"__basicsize__")
    }

    /// Whether instances are only a header. A class that is not ready may inherit its size.
    pub fn is_bare(self) -> Result<bool> {
        for class in self.chain() {
            match class.any_size()? {
                0 => continue,
                size => return Ok(size == self.runtime().offsets.object_size),
            }
        }
        Ok(true)
    }

    /// An attribute that is a size.
    pub fn size_attribute(self, name: &CStr) -> Result<usize> {
        // SAFETY: the call takes any object.
        let size = unsafe { ffi::PyLong_AsSize_t(self.attribute(name)?.as_ptr()) };
        if size == usize::MAX { Err(Raised) } else { Ok(size) }
    }

    pub fn flags(self) -> u32 {
        if self.runtime().version.is_known() {
            return self.read::<c_ulong>(tp::FLAGS) as _;
        }
        // SAFETY: this is a type object, and the call only reads a field.
        unsafe { ffi::PyType_GetFlags(self.as_ptr()) as _ }
    }

    /// Whether any of these flags is set.
    pub fn has(self, flags: u32) -> bool {
        self.flags() & flags != 0
    }

    /// # Safety
    /// The version is known. If the class is ready, the change suits its instances and subclasses,
    /// and no other thread uses it.
    pub unsafe fn set_flags(self, flags: u32) {
        // SAFETY: `tp_flags` is an `unsigned long`.
        unsafe { *self.field::<c_ulong>(tp::FLAGS) = flags as _ }
    }

    pub fn base(self) -> Option<Self> {
        if self.runtime().version.is_known() {
            return self.read(tp::BASE);
        }
        // SAFETY: the slot is NULL or a class that this one keeps alive.
        unsafe { Self::new(ffi::PyType_GetSlot(self.as_ptr(), ffi::Py_tp_base).cast()) }
    }

    /// The class and its chain of `tp_base`, which the collector never clears.
    pub fn chain(self) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), |class| class.base())
    }

    /// The namespace of a heap class.
    pub fn dict(self) -> Option<Object<'a>> {
        if self.runtime().version.is_known() {
            return self.read(tp::DICT);
        }
        let native = self.runtime().native.namespace_of.found()?;
        // SAFETY: the result is a new reference to a dict that the class keeps alive.
        unsafe { Object::new(Owned::new(native(self.as_ptr(), null_mut())).ok()?.as_ptr::<u8>()) }
    }

    /// A value in the class's own namespace. It scans, because a lookup would allocate its key.
    pub fn own_attribute(self, name: &CStr) -> Option<Object<'a>> {
        let dict = self.dict()?.as_ptr();
        let (mut position, mut key, mut value) = (0, null_mut(), null_mut());
        // SAFETY: the dict gives live objects, and comparing a `str` runs no code that changes it.
        unsafe {
            while ffi::PyDict_Next(dict, &mut position, &mut key, &mut value) != 0 {
                let is_text = Object::new(key)?.is(flags::UNICODE_SUBCLASS);
                if is_text && ffi::PyUnicode_CompareWithASCIIString(key, name.as_ptr()) == 0 {
                    return Object::new(value);
                }
            }
        }
        None
    }

    pub fn extends(self, other: Self) -> bool {
        // SAFETY: both are type objects.
        self == other || unsafe { ffi::PyType_IsSubtype(self.as_ptr(), other.as_ptr()) } != 0
    }

    /// `tp_name`, for a message that is made before anything can rename the class.
    pub fn name(self) -> &'static CStr {
        if !self.runtime().version.is_known() {
            return c"(a class)";
        }
        // SAFETY: `tp_name` is there in every version up to 3.15, and is NULL or a C string.
        unsafe {
            (*self.field::<*const c_char>(tp::NAME))
                .as_ref()
                .map_or(c"", |name| CStr::from_ptr(name))
        }
    }

    /// The place of a word of `fields`. It may be used on known versions only.
    pub fn field<T>(self, index: u8) -> *mut T {
        self.at(self.runtime().offsets.type_field(index))
    }

    /// `__bases__`. If the class has none yet, the result is the class itself, which has no items.
    pub(super) fn bases_tuple(self) -> Object<'a> {
        // SAFETY: `tp_bases` is NULL or a tuple, which the class keeps alive.
        let bases = unsafe {
            Object::new(if self.runtime().version.reads_slots_of_static_types() {
                ffi::PyType_GetSlot(self.as_ptr(), ffi::Py_tp_bases)
            } else {
                *self.field(tp::BASES)
            })
        };
        bases.unwrap_or(self.0)
    }
}

//! Reads type objects, without allocating or running Python code.

use core::ffi::{CStr, c_char, c_ulong};
use core::ops::Deref;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyMemberDef, PyObject, PyTypeObject};

use super::fields::tp;
use super::{Object, Runtime, flags};

/// A borrowed reference to a type object, under the rules of `Object`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Class(Object);

impl Deref for Class {
    type Target = Object;

    #[inline(always)]
    fn deref(&self) -> &Object {
        &self.0
    }
}

impl Class {
    /// # Safety
    /// The runtime is loaded, and `pointer` is NULL or a live type object.
    #[inline(always)]
    pub unsafe fn new(pointer: *mut PyTypeObject) -> Option<Self> {
        // SAFETY: the caller's promise.
        unsafe { Object::new(pointer) }.map(Self)
    }

    /// The class `type`.
    pub fn type_(_: &Runtime) -> Self {
        // SAFETY: the address of a static type is not NULL.
        unsafe { Self::new(&raw mut ffi::PyType_Type).unwrap_unchecked() }
    }

    /// The class `object`.
    pub fn object(_: &Runtime) -> Self {
        // SAFETY: the address of a static type is not NULL.
        unsafe { Self::new(&raw mut ffi::PyBaseObject_Type).unwrap_unchecked() }
    }

    #[inline(always)]
    fn member<T: Copy>(self, offset: usize) -> T {
        // SAFETY: each caller passes an offset from `type`'s member table, and that member's type.
        unsafe { *self.at(offset) }
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        self.member(self.runtime().offsets.basicsize)
    }

    pub fn item_size(self) -> usize {
        self.member(self.runtime().offsets.itemsize)
    }

    pub fn dict_offset(self) -> isize {
        self.member(self.runtime().offsets.dictoffset)
    }

    pub fn weaklist_offset(self) -> isize {
        self.member(self.runtime().offsets.weaklistoffset)
    }

    #[inline(always)]
    pub fn flags(self) -> u32 {
        self.member::<c_ulong>(self.runtime().offsets.flags) as _
    }

    /// Whether any of these flags is set.
    #[inline(always)]
    pub fn has(self, flags: u32) -> bool {
        self.flags() & flags != 0
    }

    /// # Safety
    /// The class is not ready, and nothing else uses it yet.
    pub unsafe fn set_flags(self, flags: u32) {
        // SAFETY: the offset is that of `__flags__`, an `unsigned long`.
        unsafe { *self.at::<c_ulong>(self.runtime().offsets.flags) = flags as _ }
    }

    #[inline(always)]
    pub fn base(self) -> Option<Self> {
        self.member(self.runtime().offsets.base)
    }

    /// The class and its chain of `tp_base`, which the collector never clears.
    pub fn chain(self) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), |class| class.base())
    }

    /// The class's own namespace. `None` for a built-in type on 3.12 and later.
    pub fn dict(self) -> Option<Object> {
        self.member(Self::type_(self.runtime()).dict_offset() as usize)
    }

    /// A value in the class's own namespace. A scan, because a lookup would allocate its key.
    pub fn own_attribute(self, name: &CStr) -> Option<Object> {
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
    #[inline(never)]
    pub fn name(self) -> &'static CStr {
        if !self.runtime().version.has_known_rules() {
            return c"(a class)";
        }
        // SAFETY: `tp_name` is there in every version up to 3.15, and is NULL or a C string.
        unsafe {
            (*self.field::<*const c_char>(tp::NAME))
                .as_ref()
                .map_or(c"", |name| CStr::from_ptr(name))
        }
    }

    /// The place of a word of `fields`. It may be used on versions with known structs only,
    /// but for `tp_name` and the `tp_as_` pointers, which 3.15 has there too.
    #[inline(always)]
    pub fn field<T>(self, index: u8) -> *mut T {
        let first = self.runtime().offsets.basicsize - size_of::<usize>();
        self.at(first + index as usize * size_of::<usize>())
    }

    /// The first class in method resolution order for which `test` gives a value. Follows the
    /// bases instead once the collector has cleared the order, or where it cannot be read.
    pub fn find_in_mro(self, test: &dyn Fn(Self) -> Option<Object>) -> Option<Object> {
        match self.mro() {
            Some(mro) => test(self).or_else(|| mro.get(1..)?.iter().find_map(|&class| test(class))),
            None => self.find_in_bases(test),
        }
    }

    /// `None` where `find_in_mro` follows the bases.
    pub fn mro<'a>(self) -> Option<&'a [Self]> {
        let runtime = self.runtime();
        if !runtime.version.has_known_structs() {
            return None;
        }
        // SAFETY: `tp_mro` is NULL or a tuple of classes, whose items follow its basic size.
        unsafe {
            let mro = Object::new(*self.field::<*mut PyObject>(tp::MRO))?;
            Some(core::slice::from_raw_parts(
                mro.at(runtime.offsets.tuple_items),
                *mro.size_field() as usize,
            ))
        }
    }

    #[cold]
    fn find_in_bases(self, test: &dyn Fn(Self) -> Option<Object>) -> Option<Object> {
        // Nothing that is looked for belongs to a static type, or to its ancestors.
        if !self.has(flags::HEAPTYPE) {
            return None;
        }
        test(self)
            .or_else(|| self.bases_tuple().classes().find_map(|base| base.find_in_bases(test)))
    }

    /// `__bases__`, or something without items if the class has none yet.
    pub fn bases_tuple(self) -> Object {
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

/// The members before a table's terminator.
///
/// # Safety
/// `table` is NULL or a terminated member table that outlives `'a`.
pub unsafe fn members<'a>(table: *const PyMemberDef) -> &'a [PyMemberDef] {
    if table.is_null() {
        return &[];
    }
    // SAFETY: the count stops at the terminator.
    unsafe {
        let count = (0..).take_while(|&index| !(*table.add(index)).name.is_null()).count();
        core::slice::from_raw_parts(table, count)
    }
}

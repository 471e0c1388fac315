//! What an old type object has no field for. Copies of every release read this format.
//!
//! The record is a `bytes` object in `tp_cache`, a field that CPython traverses and releases but
//! never reads, clears or inherits. On 3.8, a class with a module has `(record, [module])` there:
//! the collector can clear a list, as it clears `ht_module` later, and leaves the record alone.

use core::ffi::c_void;

use pyo3_ffi::{self as ffi, PyObject, PyTypeObject};

use crate::layout::hidden::Placement;
use crate::runtime::fields::tp;
use crate::runtime::{Class, Object, Owned, Result};

pub const MAGIC: [u8; 4] = *b"shim";
pub const VERSION: u16 = 1;

pub const HIDES_DICT: u16 = 1;
pub const HIDES_WEAKLIST: u16 = 2;

/// A later version may append fields and assign flags, and changes nothing else.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Record {
    pub magic: [u8; 4],
    pub version: u16,
    /// Which pointers this class placed. Inherited ones are marked in the class that placed them.
    pub flags: u16,
    pub token: *mut c_void,
    /// As `Layout::hidden`.
    pub hidden: usize,
}

impl Record {
    /// The value for `tp_cache`. Returns `None` if there is nothing to record.
    pub fn object(
        token: *mut c_void,
        placement: &Placement,
        module: Option<Object>,
    ) -> Result<Option<Owned>> {
        let hidden = placement.layout.hidden;
        if token.is_null() && hidden == 0 && module.is_none() {
            return Ok(None);
        }
        let flag_if_placed = |flag, offset| if offset == 0 { 0 } else { flag };
        let flags = flag_if_placed(HIDES_DICT, placement.dict)
            | flag_if_placed(HIDES_WEAKLIST, placement.weaklist);
        let record = Self { magic: MAGIC, version: VERSION, flags, token, hidden };
        let (start, size) = ((&raw const record).cast(), size_of::<Self>() as isize);
        // SAFETY: the record has no padding, and the result is a new reference.
        let bytes = unsafe { Owned::new(ffi::PyBytes_FromStringAndSize(start, size)) }?;
        match module {
            None => Ok(Some(bytes)),
            Some(module) => pair_with_module(bytes.object(), module).map(Some),
        }
    }

    /// # Safety
    /// The version has known structs, and the class is new.
    pub unsafe fn attach(object: Option<Owned>, class: Class) {
        if let Some(object) = object {
            // SAFETY: the class releases `tp_cache` when it dies.
            unsafe { *class.field::<*mut PyObject>(tp::CACHE) = object.into_ptr() };
        }
    }

    /// The class's own record. For versions without native tokens.
    #[inline]
    pub fn of(class: Class) -> Option<Self> {
        let cache = cache(class)?;
        let is_bare = is_exactly(cache, &raw mut ffi::PyBytes_Type);
        let bytes = if is_bare { cache } else { unpair(cache)?.0 };
        // SAFETY: a `bytes` object has its length in this field.
        if (unsafe { *bytes.size_field() } as usize) < size_of::<Self>() {
            return None;
        }
        // SAFETY: the bytes are long enough, and any bits are a record.
        let record =
            unsafe { bytes.at::<Self>(class.runtime().offsets.bytes_data).read_unaligned() };
        (record.magic == MAGIC).then_some(record)
    }
}

/// The module of a class on 3.8, until the collector clears it.
pub fn module(class: Class) -> Option<Object> {
    Record::of(class)?;
    let list = unpair(cache(class)?)?.1;
    // SAFETY: this is a list with an item, which it keeps alive.
    unsafe {
        let is_filled = is_exactly(list, &raw mut ffi::PyList_Type) && *list.size_field() > 0;
        is_filled.then(|| Object::new(ffi::PyList_GetItem(list.as_ptr(), 0)))?
    }
}

fn cache(class: Class) -> Option<Object> {
    // SAFETY: every type object has `tp_cache`, which is NULL or a strong reference.
    unsafe { *class.field(tp::CACHE) }
}

/// Makes `(bytes, [module])`.
fn pair_with_module(bytes: Object, module: Object) -> Result<Owned> {
    // SAFETY: the result is a new reference.
    let list = unsafe { Owned::new(ffi::PyList_New(1)) }?;
    // SAFETY: the new list has one place, which takes over the reference.
    unsafe { ffi::PyList_SetItem(list.as_ptr(), 0, module.to_owned().into_ptr()) };
    Owned::tuple(bytes.runtime(), &[bytes, list.object()])
}

/// The two items of what `pair_with_module` made. Returns `None` for anything else.
fn unpair(cache: Object) -> Option<(Object, Object)> {
    // SAFETY: the checks show that this is a tuple with at least two items.
    let [bytes, list]: [Object; 2] = unsafe {
        if !is_exactly(cache, &raw mut ffi::PyTuple_Type) || *cache.size_field() < 2 {
            return None;
        }
        *cache.at(cache.runtime().offsets.tuple_items)
    };
    is_exactly(bytes, &raw mut ffi::PyBytes_Type).then_some((bytes, list))
}

fn is_exactly(object: Object, class: *mut PyTypeObject) -> bool {
    // SAFETY: records are only looked for on versions with known structs.
    unsafe { *object.type_field() == class }
}

//! Conversions between C's pointers and status codes, and the library's types.

use core::ffi::{c_int, c_void};
use core::ptr::{NonNull, null_mut};

use crate::abi::slot::PySlot;
use crate::runtime::{Class, Object, Owned, Raised, Result, Runtime, raise};

/// The name of the C function whose arguments are being checked.
#[derive(Clone, Copy)]
pub struct Function(pub &'static str);

impl Function {
    #[cold]
    pub fn null_argument(self) -> Raised {
        raise!(System, "{} was called with NULL", self.0)
    }

    pub fn given<T>(self, pointer: *mut T) -> Result<NonNull<T>> {
        NonNull::new(pointer).ok_or_else(|| self.null_argument())
    }

    /// # Safety
    /// `pointer` is NULL or a live object. The same holds for the methods below.
    pub unsafe fn object<'a, T>(self, pointer: *mut T) -> Result<Object<'a>> {
        Runtime::require()?;
        // SAFETY: the caller's promise.
        unsafe { Object::new(pointer) }.ok_or_else(|| self.null_argument())
    }

    pub unsafe fn class<'a, T>(self, pointer: *mut T) -> Result<Class<'a>> {
        // SAFETY: the caller's promise.
        let object = unsafe { self.object(pointer) }?;
        object.as_any_class().ok_or_else(|| self.wrong_kind("class", object))
    }

    pub unsafe fn module<'a, T>(self, pointer: *mut T) -> Result<Object<'a>> {
        // SAFETY: the caller's promise.
        let object = unsafe { self.object(pointer) }?;
        if object.is_module() { Ok(object) } else { Err(self.wrong_kind("module", object)) }
    }

    #[cold]
    fn wrong_kind(self, kind: &str, object: Object) -> Raised {
        raise!(Type, "{} expected a {kind}, got a '{}' object", self.0, object.class_name())
    }

    /// The length of a slot array that is given with a count, or with -1 for a terminated one.
    pub fn length(self, slots: *const PySlot, count: isize) -> Result<Option<usize>> {
        match count {
            _ if slots.is_null() => Err(self.null_argument()),
            -1 => Ok(None),
            0.. => Ok(Some(count as usize)),
            _ => Err(raise!(System, "{} needs a count of slots, or -1; got {count}", self.0)),
        }
    }
}

/// An argument of a function that must not raise.
///
/// # Safety
/// `pointer` is NULL or a live object.
pub unsafe fn quiet<'a, T>(pointer: *mut T) -> Option<Object<'a>> {
    Runtime::load()?;
    // SAFETY: the caller's promise.
    unsafe { Object::new(pointer) }
}

/// As `quiet`, for an argument that must be a class.
///
/// # Safety
/// `pointer` is NULL or a live object.
#[inline]
pub unsafe fn quiet_class<'a, T>(pointer: *mut T) -> Option<Class<'a>> {
    // SAFETY: the caller's promise.
    unsafe { quiet(pointer) }?.as_class()
}

/// As `quiet`, for an argument that must be a module.
///
/// # Safety
/// `pointer` is NULL or a live object.
pub unsafe fn quiet_module<'a, T>(pointer: *mut T) -> Option<Object<'a>> {
    // SAFETY: the caller's promise.
    unsafe { quiet(pointer) }.filter(|object| object.is_module())
}

/// Stores through an optional out-parameter.
///
/// # Safety
/// `place` is NULL or writable.
pub unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: the caller's promise.
        unsafe { place.write(value) }
    }
}

pub fn new_reference<T>(body: impl FnOnce() -> Result<Owned>) -> *mut T {
    body().map_or(null_mut(), Owned::into_ptr)
}

pub fn pointer<T>(body: impl FnOnce() -> Result<*mut T>) -> *mut T {
    body().unwrap_or(null_mut())
}

pub fn quiet_pointer(body: impl FnOnce() -> Option<*mut c_void>) -> *mut c_void {
    body().unwrap_or(null_mut())
}

pub fn status(body: impl FnOnce() -> Result) -> c_int {
    body().map_or(-1, |()| 0)
}

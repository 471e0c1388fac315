//! Finds a class's module, and a base by its token. Nothing here allocates or raises.

use core::ffi::c_void;

use super::record::{self, Record};
use super::slot;
use crate::runtime::{Class, Native, Object, When, flags};

/// The class's own module.
#[inline]
pub fn module(class: Class) -> Option<Object> {
    let runtime = class.runtime();
    if !class.has(flags::HEAPTYPE) {
        return None;
    }
    match (runtime.native.module_of_type, runtime.heap.module) {
        // SAFETY: the call returns NULL or a reference that the class holds.
        (Native::Found(native), _) => unsafe { Object::new(native(class.as_ptr())) },
        (Native::Missing(_), _) => None,
        // SAFETY: a heap class has `ht_module`, which is NULL or a strong reference.
        (Native::NotInVersion, Some(field)) => unsafe { *class.field(field) },
        (Native::NotInVersion, None) => record::module(class),
    }
}

/// Finds the first class in the MRO that has this token, which is not NULL, and passes it to
/// `keep` while it is sure to be alive.
#[inline]
pub fn base_by_token<T>(
    class: Class,
    token: *mut c_void,
    when: When,
    keep: impl Fn(Class) -> T + Copy,
) -> Option<T> {
    if class.runtime().version.has_tokens_and_vectorcall_slot() {
        return base_by_native_token(class, token, when, keep);
    }
    class.find_in_mro(when, move |base| (Record::of(base)?.token == token).then(|| keep(base)))
}

/// The same search, where no other thread runs or none can change the bases.
#[inline]
pub fn base_by_token_during_gc<'a>(class: Class<'a>, token: *mut c_void) -> Option<Class<'a>> {
    let found = base_by_token(class, token, When::DuringGc, |base| base.as_ptr())?;
    // SAFETY: the class's own MRO or bases hold what was found.
    unsafe { Class::new(found) }
}

fn base_by_native_token<T>(
    class: Class,
    token: *mut c_void,
    when: When,
    keep: impl Fn(Class) -> T + Copy,
) -> Option<T> {
    let Some(native) = class.runtime().native.base_by_token_during_gc.found() else {
        // 3.14 has a search too, but that one is unfit for `tp_traverse`.
        return class.find_in_mro(when, |base| (slot::token(base) == token).then(|| keep(base)));
    };
    let mut found = core::ptr::null_mut();
    // SAFETY: the call stores NULL or a reference that the class holds.
    let found = unsafe {
        native(class.as_ptr(), token, &mut found);
        Class::new(found)
    };
    found.map(keep)
}

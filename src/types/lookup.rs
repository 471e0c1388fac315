//! Finds a class's module, and a base by its token. Nothing here has side effects.

use core::ffi::c_void;

use super::{record, slot};
use crate::runtime::{Class, Object, flags};
use crate::slots::Id;

/// The class's own module.
pub fn module(class: Class) -> Option<Object> {
    let runtime = class.runtime();
    if !class.has(flags::HEAPTYPE) {
        return None;
    }
    match (runtime.native.module_of_type, runtime.heap.module) {
        // SAFETY: the call returns NULL or a reference that the class holds.
        (Some(native), _) => unsafe { Object::new(native(class.as_ptr())) },
        // SAFETY: a heap class has `ht_module`, which is NULL or a strong reference.
        (None, Some(field)) => unsafe { *class.field(field) },
        (None, None) => record::module(class),
    }
}

/// The first class in the MRO that has this token, which is not NULL.
pub fn base_by_token(class: Class, token: *mut c_void) -> Option<Object> {
    let Some(native) = class.runtime().native.base_by_token_during_gc else {
        return class
            .find_in_mro(&|class| (slot::get(class, Id::tp_token) == token).then_some(*class));
    };
    let mut found = core::ptr::null_mut();
    // SAFETY: the call stores NULL or a reference that the class holds.
    unsafe {
        native(class.as_ptr(), token, &mut found);
        Object::new(found)
    }
}

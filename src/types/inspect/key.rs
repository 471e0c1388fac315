//! Binds a key to the type data of a class, and finds that data in an object.

use core::ffi::c_void;
use core::sync::atomic::Ordering;

use super::{data, lookup, slot};
use crate::abi::key::SlotShim_Key as Key;
use crate::runtime::{Class, Object, Result};
use crate::slots::{Subject, refuse};

fn token(key: &Key) -> *mut c_void {
    core::ptr::from_ref(key).cast_mut().cast()
}

/// The offset of the data, if the key is bound.
pub fn offset(key: &Key) -> Option<usize> {
    Some(key.offset.load(Ordering::Relaxed) as usize).filter(|&offset| offset != 0)
}

/// The data in an instance of the key's class, if the key is bound.
pub fn data(object: Object, key: &Key) -> Option<*mut c_void> {
    Some(object.at(offset(key)?))
}

pub fn bind(key: &Key, class: Class) -> Result {
    let subject = Subject::of(class);
    if slot::token(class) != token(key) {
        return Err(refuse!(subject, System, "its Py_tp_token must be the address of the key"));
    }
    let new = data::type_data_offset(class)? as isize;
    // Threads and interpreters may bind at the same time. Only the first writes.
    match key.offset.compare_exchange(0, new, Ordering::AcqRel, Ordering::Acquire) {
        Err(old) if old != new => Err(refuse!(
            subject,
            System,
            "its data is at offset {new}, but the key is bound to offset {old}; use a separate key \
             for each base class"
        )),
        _ => Ok(()),
    }
}

/// Whether fields alone show that the key is the token of the object's own class.
#[inline]
pub fn is_exact(object: Object, key: &Key) -> bool {
    // SAFETY: the version has known structs, and the object keeps its class alive.
    let class = || unsafe { Class::new(*object.type_field()) };
    object.runtime().version.is_known() && class().is_some_and(|it| slot::token(it) == token(key))
}

/// The class in the MRO of the object's class whose token is the key. This serves both while other
/// threads run and in `tp_traverse`.
pub fn owner<'a>(object: Object<'a>, key: &Key) -> Option<Class<'a>> {
    let class = object.class()?;
    if class.runtime().version.assigns_bases_concurrently() {
        // Holding the MRO would take a lock. A class with data is in the chain too, and only a
        // collection frees a class.
        return class.chain().find(|&base| slot::token(base) == token(key));
    }
    lookup::base_by_token_during_gc(class, token(key))
}

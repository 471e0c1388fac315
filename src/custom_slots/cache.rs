//! Lets a class with custom slots use CPython's attribute cache.
//!
//! Some versions turn the cache off for a class whose metaclass has an `mro` method, as ours has.
//! Such a method could add a class that is no ancestor, whose changes would not reach the cache.

use core::sync::atomic::{AtomicU16, Ordering};

use pyo3_ffi::{self as ffi, PyMethodDef};

use super::extension::{self, shared_among};
use crate::runtime::fields::{CACHE_UNUSED, VERSIONS_USED};
use crate::runtime::{Class, Result, errors_aside, flags};
use crate::slots::Id;
use crate::types::inspect::slot;

/// Turns the cache on again for a new class with custom slots, if `type` decides its order.
/// CPython turns it off again if the bases are replaced.
pub fn restore(class: Class) {
    let version = class.runtime().version;
    let was_turned_off = version.has_cache_switch() || !version.always_caches_lookups();
    let is_ours = || extension::of(class).is_some() && class.has(flags::HEAPTYPE);
    let is_plain = || errors_aside(|| has_plain_order(class)).unwrap_or(false);
    if !version.is_known() || !was_turned_off || !is_ours() || !is_plain() {
        return;
    }
    if version.has_cache_switch() {
        let (word, byte) = VERSIONS_USED;
        // SAFETY: these versions have that field, and it is aligned.
        let used = unsafe { AtomicU16::from_ptr(class.field::<u16>(word).byte_add(byte)) };
        let _ = used.compare_exchange(CACHE_UNUSED, 0, Ordering::Relaxed, Ordering::Relaxed);
    } else {
        // SAFETY: the GIL is held, and CPython itself checks the bases before it relies on the flag.
        unsafe { class.set_flags(class.flags() | flags::HAVE_VERSION_TAG) };
    }
}

/// Whether the class's `mro` method is the shared metaclass's, followed only by `type`'s.
fn has_plain_order(class: Class) -> Result<bool> {
    let Some(metaclass) = class.class() else { return Ok(false) };
    let Some(shared) = shared_among(metaclass).filter(|&shared| invalidates(shared)) else {
        return Ok(false);
    };
    if metaclass == shared {
        return Ok(true);
    }
    let first = metaclass.attribute(c"mro")?;
    let second = shared.super_for(*metaclass)?.attribute(c"mro")?;
    let of_type = Class::type_(class.runtime()).attribute(c"mro")?;
    Ok(first.object() == shared.attribute(c"mro")?.object() && second.object() == of_type.object())
}

/// Whether the metaclass's `mro` calls `invalidate`. Another release may have made the metaclass,
/// and those that do call it give that method a docstring.
fn invalidates(shared: Class) -> bool {
    let methods = slot::get(shared, Id::tp_methods).cast::<PyMethodDef>();
    // SAFETY: the metaclass of every release has a static table of methods, with `mro` first.
    !unsafe { (*methods).ml_doc }.is_null()
}

/// Drops what the cache holds for a class and its subclasses, before the class gets new bases.
/// CPython is about to turn the cache off for this class alone. If the assignment then failed, the
/// subclasses would keep entries that no later change reaches.
pub fn invalidate(class: Class) {
    // SAFETY: the class is ready.
    unsafe { ffi::PyType_Modified(class.as_ptr()) };
}

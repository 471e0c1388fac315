//! Lets a class with custom slots use CPython's attribute cache.
//!
//! Some versions turn the cache off for a class whose metaclass has an `mro` method, as ours has.
//! Such a method could add a class that is no ancestor, whose changes would not reach the cache.

use core::sync::atomic::{AtomicU16, Ordering};

use super::extension;
use crate::runtime::fields::{CACHE_UNUSED, VERSIONS_USED};
use crate::runtime::{Class, When, flags};

/// Turns the cache on again for a new class with custom slots, if its order has only ancestors.
/// CPython turns it off again if the bases are replaced.
pub fn restore(class: Class) {
    let version = class.runtime().version;
    let is_ours = extension::of(class).is_some() && class.has(flags::HEAPTYPE);
    if !version.is_known() || !is_ours || !inherits_its_order(class) {
        return;
    }
    if version.has_cache_switch() {
        let (word, byte) = VERSIONS_USED;
        // SAFETY: these versions have that field, and it is aligned.
        let used = unsafe { AtomicU16::from_ptr(class.field::<u16>(word).byte_add(byte)) };
        let _ = used.compare_exchange(CACHE_UNUSED, 0, Ordering::Relaxed, Ordering::Relaxed);
    } else if !version.always_caches_lookups() {
        // SAFETY: the GIL is held, and CPython itself checks the bases before it relies on the flag.
        unsafe { class.set_flags(class.flags() | flags::HAVE_VERSION_TAG) };
    }
}

/// Whether every other class in the MRO comes from the MRO of a base.
fn inherits_its_order(class: Class) -> bool {
    class.with_bases(When::Running, |bases| {
        let is_inherited = |entry| bases.classes().any(|base| any_in_mro(base, |it| it == entry));
        !any_in_mro(class, |entry| entry != class && !is_inherited(entry))
    })
}

fn any_in_mro(class: Class, test: impl Fn(Class) -> bool) -> bool {
    class.find_in_mro(When::Running, |entry| test(entry).then_some(())).is_some()
}

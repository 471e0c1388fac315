//! Turns a definition into a static class, on the versions whose `PyTypeObject` it mirrors.

use core::ffi::c_void;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use super::definition::{Definition, MOST_ANCESTORS};
use crate::runtime::fields::tp;
use crate::runtime::{Class, Runtime, flags, header};

/// The class, which `PyType_Ready` has yet to see. Until it has, the author may still assign
/// fields, so this is called for each use.
pub fn class(runtime: &Runtime, definition: Definition, room: usize) -> Option<Class<'static>> {
    let class = with_header(runtime, definition)?;
    if class.has(flags::READY) {
        definition.set_ready(class);
        return Some(class);
    }
    // SAFETY: the field is an aligned pointer in the definition.
    let metaclass = unsafe { AtomicPtr::from_ptr(class.type_field().cast()) };
    link(runtime, metaclass, null_mut(), definition.metaclass(), room);
    link_bases(class, room);

    let has_bare_base = || class.base().is_none_or(|base| base.is_bare().unwrap_or(false));
    let size = runtime.offsets.object_size;
    if room != size && definition.has_no_fields(runtime, room) && has_bare_base() {
        // SAFETY: the class is not ready, so it has no instance.
        unsafe { *class.field::<usize>(tp::BASICSIZE) = size };
    }
    Some(class)
}

/// Any base that is not ready may have been given a definition as its own base since its last use.
fn link_bases(mut class: Class, room: usize) {
    for _ in 0..MOST_ANCESTORS {
        // SAFETY: `tp_base` is an aligned pointer.
        let place = unsafe { AtomicPtr::from_ptr(class.field(tp::BASE)) };
        let given = place.load(Ordering::Acquire);
        link(class.runtime(), place, given, given, room);
        match class.base() {
            Some(base) if !base.has(flags::READY) => class = base,
            _ => return,
        }
    }
}

fn with_header(runtime: &Runtime, definition: Definition) -> Option<Class<'static>> {
    let start = definition.start(runtime);
    // SAFETY: the definition has zeroed room for the header of any known version, and is static.
    unsafe {
        header::make_static(runtime, start.cast());
        Class::new(start)
    }
}

/// If `place` still holds `old`, points it to the class that `given` is or stands for. That is
/// prepared after the store, so definitions that name each other are visited once.
fn link(
    runtime: &Runtime,
    place: &AtomicPtr<c_void>,
    old: *mut c_void,
    given: *mut c_void,
    room: usize,
) {
    // SAFETY: an author gives NULL, a class or a definition as a base or a metaclass.
    let other = unsafe { Definition::recognise(given) };
    let new = other.and_then(|it| with_header(runtime, it)).map_or(given, |class| class.as_ptr());
    let is_changed = place.compare_exchange(old, new, Ordering::AcqRel, Ordering::Acquire).is_ok();
    if let Some(other) = other.filter(|_| is_changed) {
        class(runtime, other, room);
    }
}

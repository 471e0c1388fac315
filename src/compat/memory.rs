//! The raw allocator, which every version exports. None of these functions needs the GIL.

use core::ffi::c_void;
use core::ptr::null_mut;

use libc::size_t;

use crate::runtime::native;

/// Allocates `size` bytes, or returns NULL with no exception set. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMem_RawMalloc(size: size_t) -> *mut c_void {
    let native = native!(PyMem_RawMalloc: fn(size_t) -> *mut c_void).found();
    // SAFETY: the function accepts any size.
    native.map_or(null_mut(), |native| unsafe { native(size) })
}

/// As `PyMem_RawMalloc`, for `count` items that are filled with zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMem_RawCalloc(count: size_t, size: size_t) -> *mut c_void {
    let native = native!(PyMem_RawCalloc: fn(size_t, size_t) -> *mut c_void).found();
    // SAFETY: the function accepts any sizes.
    native.map_or(null_mut(), |native| unsafe { native(count, size) })
}

/// Resizes a raw block, or returns NULL and leaves it as it was. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMem_RawRealloc(
    block: *mut c_void,
    size: size_t,
) -> *mut c_void {
    let native = native!(PyMem_RawRealloc: fn(*mut c_void, size_t) -> *mut c_void).found();
    // SAFETY: the caller passes NULL or a block from this allocator.
    native.map_or(null_mut(), |native| unsafe { native(block, size) })
}

/// Frees a raw block, or does nothing for NULL. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMem_RawFree(block: *mut c_void) {
    if let Some(native) = native!(PyMem_RawFree: fn(*mut c_void)).found() {
        // SAFETY: the caller passes NULL or a block from this allocator.
        unsafe { native(block) }
    }
}

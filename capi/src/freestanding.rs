//! What a build without `std` must supply. The linker drops both items, because nothing reaches
//! them; a test checks that.

use core::alloc::{GlobalAlloc, Layout};

#[cfg_attr(unix, link(name = "c"))]
unsafe extern "C" {}

#[panic_handler]
fn abort(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: `abort` has no preconditions.
    unsafe { libc::abort() }
}

/// `pyo3-ffi` links `alloc`. The library itself allocates through the interpreter.
struct NoAllocator;

// SAFETY: refusing every request is within the contract.
unsafe impl GlobalAlloc for NoAllocator {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: NoAllocator = NoAllocator;

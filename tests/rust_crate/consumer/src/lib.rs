//! Is only compiled. It mixes slotshim's names with the types of its own pyo3-ffi and pyo3, and has
//! an allocator and a panic handler, which would conflict with any that slotshim brought.

#![cfg_attr(feature = "freestanding", no_std)]

use core::alloc::{GlobalAlloc, Layout};

use pyo3_ffi::{PyObject, PyType_Spec, PyTypeObject};

type Constructor = unsafe extern "C" fn(
    *mut PyTypeObject,
    *mut PyObject,
    *mut PyType_Spec,
    *mut PyObject,
) -> *mut PyObject;

pub const CONSTRUCTOR: Constructor = slotshim::ffi::PyType_FromMetaclass;

struct NoMemory;

// SAFETY: an allocator may refuse every request.
unsafe impl GlobalAlloc for NoMemory {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: NoMemory = NoMemory;

#[cfg(feature = "freestanding")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[cfg(feature = "pyo3")]
pub fn class(py: pyo3::Python<'_>) -> pyo3::PyResult<pyo3::Bound<'_, pyo3::types::PyType>> {
    slotshim::ClassBuilder::<Data>::new(py, "consumer.Class").build()
}

#[cfg(feature = "pyo3")]
struct Data {}
#[cfg(feature = "pyo3")]
slotshim::traverse!(Data {});
#[cfg(feature = "pyo3")]
impl slotshim::ClassData for Data {}

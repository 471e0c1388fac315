//! Asks the Windows loader.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::NonNull;

const UNCHANGED_REFCOUNT: u32 = 2;
const FROM_ADDRESS: u32 = 4;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> c_int;
    fn GetProcAddress(module: *mut c_void, name: *const c_char) -> *mut c_void;
}

pub struct Binary(NonNull<c_void>);

impl Binary {
    pub fn containing(anchor: *const c_void) -> Option<Self> {
        let mut module = core::ptr::null_mut();
        // SAFETY: with `FROM_ADDRESS` any address is accepted; on failure `module` is NULL.
        unsafe { GetModuleHandleExW(FROM_ADDRESS | UNCHANGED_REFCOUNT, anchor, &mut module) };
        NonNull::new(module).map(Self)
    }

    pub fn function(&self, name: &CStr) -> Option<NonNull<c_void>> {
        // SAFETY: the interpreter's DLL stays loaded while it runs.
        NonNull::new(unsafe { GetProcAddress(self.0.as_ptr(), name.as_ptr()) })
    }
}

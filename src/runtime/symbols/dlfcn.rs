//! Asks the dynamic loader, on macOS and the BSDs.

use core::ffi::{CStr, c_void};
use core::ptr::NonNull;

pub struct Binary(NonNull<c_void>);

impl Binary {
    pub fn containing(anchor: *const c_void) -> Option<Self> {
        let mut info = core::mem::MaybeUninit::<libc::Dl_info>::uninit();
        // SAFETY: `dladdr` accepts any address, and fills `info` when it succeeds.
        let path = unsafe {
            (libc::dladdr(anchor, info.as_mut_ptr()) != 0).then(|| info.assume_init().dli_fname)?
        };
        // SAFETY: `RTLD_NOLOAD` only opens what is already loaded, so no code runs.
        let open =
            |path| NonNull::new(unsafe { libc::dlopen(path, libc::RTLD_LAZY | libc::RTLD_NOLOAD) });
        // Some loaders cannot open the main program by its path. Its handle searches it first.
        open(path).or_else(|| open(core::ptr::null())).map(Self)
    }

    pub fn function(&self, name: &CStr) -> Option<NonNull<c_void>> {
        // SAFETY: the handle is open.
        NonNull::new(unsafe { libc::dlsym(self.0.as_ptr(), name.as_ptr()) })
    }
}

impl Drop for Binary {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and whoever loaded the interpreter keeps it loaded.
        unsafe { libc::dlclose(self.0.as_ptr()) };
    }
}

//! Finds a function in one loaded binary. A search of the whole process could find slotshim's
//! own export of the same name, or miss a libpython that was loaded with `RTLD_LOCAL`.

#[cfg_attr(target_os = "linux", path = "elf.rs")]
#[cfg_attr(all(unix, not(target_os = "linux")), path = "dlfcn.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;

pub use platform::Binary;

/// Whether the address belongs to the program or to a library that is loaded.
pub fn is_in_a_binary(address: *const core::ffi::c_void) -> bool {
    Binary::containing(address).is_some()
}

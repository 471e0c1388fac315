//! `PyABIInfo_Check`.

use core::ffi::{CStr, c_char, c_void};

use crate::runtime::{self, Result, Runtime, Version, message, raise};
use crate::slots::{Id, Subject};

const STABLE: u16 = 1;
const GIL: u16 = 2;
const FREETHREADED: u16 = 4;
const INTERNAL: u16 = 8;

/// 3.15's `PyABIInfo`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct PyABIInfo {
    major_version: u8,
    minor_version: u8,
    flags: u16,
    build_version: u32,
    abi_version: u32,
}

/// Checks a module's slot, if it is `Py_mod_abi`.
pub fn check_slot(runtime: &Runtime, subject: &Subject<'_>, id: Id, value: *mut c_void) -> Result {
    if id != Id::mod_abi {
        return Ok(());
    }
    // SAFETY: this slot points to a `PyABIInfo`.
    unsafe { check(runtime, value.cast(), subject.name.as_ptr()) }
}

/// # Safety
/// `info` is NULL or valid, and `name` is NULL or a C string.
pub unsafe fn check(runtime: &Runtime, info: *const PyABIInfo, name: *const c_char) -> Result {
    if let Some(native) = runtime.native.check_abi.found() {
        // SAFETY: the caller's own arguments.
        return runtime::check(unsafe { native(info.cast(), name) });
    }
    // SAFETY: the caller's promise.
    let (info, name) =
        unsafe { (info.as_ref(), name.as_ref().map_or(c"", |name| CStr::from_ptr(name))) };
    let prefix = if name.is_empty() { message!("") } else { message!("{}: ", name) };
    let Some(info) = info else { return Err(raise!(Import, "{}NULL PyABIInfo", &prefix)) };
    let Some(problem) = problem(info, runtime.version) else { return Ok(()) };
    let (major, minor) =
        (info.abi_version as usize >> 24, (info.abi_version as usize >> 16) & 0xFF);
    Err(raise!(Import, "{}{} (built for {}.{})", &prefix, problem, major, minor))
}

fn problem(info: &PyABIInfo, running: Version) -> Option<&'static CStr> {
    let has = |flag: u16| info.flags & flag != 0;
    let (built, own_threading) =
        (info.abi_version, if running.free_threaded { FREETHREADED } else { GIL });
    let series = |version: u32| version >> 16;
    Some(match info.major_version {
        0 => return None,
        2.. => c"PyABIInfo version too high",
        _ if has(STABLE) && has(INTERNAL) => c"cannot use both internal and stable ABI",
        _ if has(INTERNAL) && built != 0 && built != running.hex => c"incompatible internal ABI",
        _ if has(STABLE) && series(built) > series(running.hex) => {
            c"incompatible future stable ABI version"
        }
        _ if has(STABLE) && built != 0 && series(built) < 0x0302 => c"invalid stable ABI version",
        _ if !has(STABLE) && built != 0 && series(built) != series(running.hex) => {
            c"incompatible ABI version"
        }
        _ if has(own_threading) => return None,
        _ if has(GIL) => c"incompatible with free-threaded CPython",
        _ if has(FREETHREADED) => c"only compatible with free-threaded CPython",
        _ => return None,
    })
}

//! `PyABIInfo_Check`.

use core::ffi::{CStr, c_char, c_void};

use crate::abi::info::{
    PyABIInfo, PyABIInfo_FREETHREADED as FREETHREADED, PyABIInfo_GIL as GIL,
    PyABIInfo_INTERNAL as INTERNAL, PyABIInfo_STABLE as STABLE,
};
use crate::runtime::{self, Name, Result, Runtime, Version, raise};
use crate::slots::{Id, Subject};

/// Checks a module's slot, if it is `Py_mod_abi`.
pub fn check_slot(runtime: &Runtime, subject: Subject<'_>, id: Id, value: *mut c_void) -> Result {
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
    let name = if name.is_null() { c"" } else { unsafe { CStr::from_ptr(name) } };
    let (colon, name) = (if name.is_empty() { "" } else { ": " }, Name(name));
    // SAFETY: the caller's promise.
    let Some(info) = (unsafe { info.as_ref() }) else {
        return Err(raise!(Import, "{name}{colon}NULL PyABIInfo"));
    };
    let Some(problem) = problem(info, runtime.version) else { return Ok(()) };
    let [major, minor, ..] = info.abi_version.to_be_bytes();
    Err(raise!(Import, "{name}{colon}{problem} (built for {major}.{minor})"))
}

fn problem(info: &PyABIInfo, running: Version) -> Option<&'static str> {
    let has = |flag: u16| info.flags & flag != 0;
    let (built, own_threading) =
        (info.abi_version, if running.free_threaded { FREETHREADED } else { GIL });
    let series = |version: u32| version >> 16;
    Some(match info.abiinfo_major_version {
        0 => return None,
        2.. => "PyABIInfo version too high",
        _ if has(STABLE) && has(INTERNAL) => "cannot use both internal and stable ABI",
        _ if has(INTERNAL) && built != 0 && built != running.hex => "incompatible internal ABI",
        _ if has(STABLE) && series(built) > series(running.hex) => {
            "incompatible future stable ABI version"
        }
        _ if has(STABLE) && built != 0 && series(built) < 0x0302 => "invalid stable ABI version",
        _ if !has(STABLE) && built != 0 && series(built) != series(running.hex) => {
            "incompatible ABI version"
        }
        _ if has(own_threading) => return None,
        _ if has(GIL) => "incompatible with free-threaded CPython",
        _ if has(FREETHREADED) => "only compatible with free-threaded CPython",
        _ => return None,
    })
}

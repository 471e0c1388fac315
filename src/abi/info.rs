//! `PyABIInfo`, by which a module says what it was built for.

#[cfg(Py_3_15)]
pub use pyo3_ffi::PyABIInfo;

/// The ABI that an extension was built for. Its `Py_mod_abi` slot points to one.
#[cfg(not(Py_3_15))]
#[repr(C)]
pub struct PyABIInfo {
    /// 1, or 0 to skip every check.
    pub abiinfo_major_version: u8,
    /// 0.
    pub abiinfo_minor_version: u8,
    /// The `PyABIInfo_` flags.
    pub flags: u16,
    /// The version of the headers, or 0.
    pub build_version: u32,
    /// The version of the ABI, or 0 to skip its check.
    pub abi_version: u32,
}

/// The extension uses the stable ABI.
pub const PyABIInfo_STABLE: u16 = 1;
/// The extension runs on builds with the GIL.
pub const PyABIInfo_GIL: u16 = 2;
/// The extension runs on free-threaded builds.
pub const PyABIInfo_FREETHREADED: u16 = 4;
/// The extension uses the internal ABI of one release.
pub const PyABIInfo_INTERNAL: u16 = 8;
/// The extension runs with the GIL or without.
pub const PyABIInfo_FREETHREADING_AGNOSTIC: u16 = PyABIInfo_GIL | PyABIInfo_FREETHREADED;

/// The flags for the ABI that pyo3-ffi is configured for.
pub const PyABIInfo_DEFAULT_FLAGS: u16 = match (cfg!(Py_LIMITED_API), cfg!(Py_GIL_DISABLED)) {
    (true, true) => PyABIInfo_STABLE | PyABIInfo_FREETHREADING_AGNOSTIC,
    (true, false) => PyABIInfo_STABLE | PyABIInfo_GIL,
    (false, true) => PyABIInfo_FREETHREADED,
    (false, false) => PyABIInfo_GIL,
};

/// The value that C's `PyABIInfo_VAR` gives its variable. As in pyo3-ffi, it names no version.
pub const _PyABIInfo_DEFAULT: PyABIInfo = PyABIInfo {
    abiinfo_major_version: 1,
    abiinfo_minor_version: 0,
    flags: PyABIInfo_DEFAULT_FLAGS,
    build_version: 0,
    abi_version: 0,
};

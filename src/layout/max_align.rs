//! The alignment of C's `max_align_t`. The crate `libc` lacks that type on many targets.

/// `ALIGNOF_MAX_ALIGN_T`, as CPython is configured for the target.
pub const ALIGN: usize = if cfg!(windows) {
    8
} else if cfg!(target_arch = "x86") {
    ON_X86
} else if HAS_WIDE_LONG_DOUBLE {
    16
} else {
    align_of::<f64>()
};

/// On 32-bit x86, each C library has made a choice of its own.
const ON_X86: usize = if cfg!(any(target_os = "freebsd", target_os = "netbsd")) {
    4
} else if cfg!(any(target_env = "musl", target_os = "android", target_os = "openbsd")) {
    8
} else {
    16
};

/// Whether `long double` is aligned to 16 bytes. Elsewhere it is aligned like `double`.
const HAS_WIDE_LONG_DOUBLE: bool = cfg!(any(
    all(target_arch = "aarch64", not(target_vendor = "apple")),
    all(any(target_arch = "powerpc", target_arch = "powerpc64"), target_env = "gnu"),
    target_arch = "loongarch64",
    target_arch = "mips64",
    target_arch = "mips64r6",
    target_arch = "riscv32",
    target_arch = "riscv64",
    target_arch = "sparc64",
    target_arch = "x86_64",
    target_os = "wasi",
));

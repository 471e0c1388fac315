//! `libslotshim.so` and `libslotshim.a`: the crate `slotshim` with its C symbols, and what only a
//! library without `std` needs.

#![no_std]

// Only `std` can unwind, and only development builds ask for that.
#[cfg(panic = "unwind")]
extern crate std;

// This links the functions, which nothing here calls.
use implementation as _;

#[cfg(panic = "abort")]
mod freestanding;
#[cfg(feature = "plain-names")]
mod plain;

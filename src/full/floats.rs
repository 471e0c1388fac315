//! A `double` in the binary formats of IEEE 754. Versions before 3.14 lose the payload of a NaN, so
//! the interpreter's own functions are never used.

use core::ffi::{c_char, c_int};

use pyo3_ffi as ffi;

/// A format that is no wider than a `double`, by the bits of its two parts.
#[derive(Clone, Copy)]
struct Format {
    exponent: u32,
    fraction: u32,
}

const HALF: Format = Format { exponent: 5, fraction: 10 };
const SINGLE: Format = Format { exponent: 8, fraction: 23 };
const DOUBLE: Format = Format { exponent: 11, fraction: 52 };

impl Format {
    const fn size(self) -> usize {
        (1 + self.exponent + self.fraction) as usize / 8
    }

    const fn bias(self) -> i32 {
        (1 << (self.exponent - 1)) - 1
    }

    const fn infinity(self) -> u64 {
        ((1 << self.exponent) - 1) << self.fraction
    }

    /// The same number in another format, rounded to even. Returns `None` if it is too large.
    fn convert(self, bits: u64, to: Self) -> Option<u64> {
        let sign = (bits >> (self.exponent + self.fraction)) << (to.exponent + to.fraction);
        let fraction = bits & ((1 << self.fraction) - 1);
        let biased = (bits & self.infinity()) >> self.fraction;
        if bits & self.infinity() == self.infinity() {
            // A NaN keeps the highest bits of its payload. If none of those is set, it is quiet.
            let payload = fraction << (64 - self.fraction) >> (64 - to.fraction);
            let is_lost = payload == 0 && fraction != 0;
            return Some(sign | to.infinity() | payload | u64::from(is_lost) << (to.fraction - 1));
        }
        // The number is `whole` times two to the power of `scale`.
        let whole = fraction | u64::from(biased != 0) << self.fraction;
        let scale = biased.max(1) as i32 - self.bias() - self.fraction as i32;
        let Some(highest_bit) = whole.checked_ilog2() else { return Some(sign) };
        let exponent = (scale + highest_bit as i32).max(1 - to.bias());
        let digits = shifted(whole, scale - (exponent - to.fraction as i32));
        // The leading 1 of the digits adds to the exponent, as does a carry from rounding.
        let magnitude = (((exponent + to.bias() - 1) as u64) << to.fraction) + digits;
        (magnitude < to.infinity()).then_some(sign | magnitude)
    }
}

/// A number of at most 53 bits, times two to a power, rounded to even.
fn shifted(number: u64, power: i32) -> u64 {
    if power >= 0 {
        return number << power;
    }
    let dropped = power.unsigned_abs().min(63);
    let is_odd = number >> dropped & 1;
    (number + (1 << (dropped - 1)) - 1 + is_odd) >> dropped
}

/// How far the byte at each index is from the lowest bit.
fn shifts(format: Format, little_endian: c_int) -> impl Iterator<Item = (usize, usize)> {
    let place = move |index| if little_endian != 0 { index } else { format.size() - 1 - index };
    (0..format.size()).map(move |index| (index, 8 * place(index)))
}

/// # Safety
/// `bytes` has room for the format.
unsafe fn pack(format: Format, value: f64, bytes: *mut c_char, little_endian: c_int) -> c_int {
    let Some(bits) = DOUBLE.convert(value.to_bits(), format) else {
        let message = c"the float is too large to pack in %d bytes";
        // SAFETY: the GIL is held, and the number suits the format.
        unsafe {
            ffi::PyErr_Format(ffi::PyExc_OverflowError, message.as_ptr(), format.size() as c_int)
        };
        return -1;
    };
    for (index, shift) in shifts(format, little_endian) {
        // SAFETY: the caller's promise.
        unsafe { *bytes.add(index) = (bits >> shift) as c_char };
    }
    0
}

/// # Safety
/// `bytes` has a number of the format.
unsafe fn unpack(format: Format, bytes: *const c_char, little_endian: c_int) -> f64 {
    // SAFETY: the caller's promise.
    let part = |(index, shift)| u64::from(unsafe { *bytes.cast::<u8>().add(index) }) << shift;
    let bits = shifts(format, little_endian).map(part).sum();
    f64::from_bits(format.convert(bits, DOUBLE).unwrap_or(0))
}

/// Writes a number in 2 bytes. Returns 0, or -1 if it is too large.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFloat_Pack2(
    value: f64,
    bytes: *mut c_char,
    little_endian: c_int,
) -> c_int {
    // SAFETY: the caller passes the room.
    unsafe { pack(HALF, value, bytes, little_endian) }
}

/// Reads a number from 2 bytes. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFloat_Unpack2(
    bytes: *const c_char,
    little_endian: c_int,
) -> f64 {
    // SAFETY: the caller passes that many bytes.
    unsafe { unpack(HALF, bytes, little_endian) }
}

/// Writes a number in 4 bytes. Returns 0, or -1 if it is too large.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFloat_Pack4(
    value: f64,
    bytes: *mut c_char,
    little_endian: c_int,
) -> c_int {
    // SAFETY: the caller passes the room.
    unsafe { pack(SINGLE, value, bytes, little_endian) }
}

/// Reads a number from 4 bytes. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFloat_Unpack4(
    bytes: *const c_char,
    little_endian: c_int,
) -> f64 {
    // SAFETY: the caller passes that many bytes.
    unsafe { unpack(SINGLE, bytes, little_endian) }
}

/// Writes a number in 8 bytes. Returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFloat_Pack8(
    value: f64,
    bytes: *mut c_char,
    little_endian: c_int,
) -> c_int {
    // SAFETY: the caller passes the room.
    unsafe { pack(DOUBLE, value, bytes, little_endian) }
}

/// Reads a number from 8 bytes. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFloat_Unpack8(
    bytes: *const c_char,
    little_endian: c_int,
) -> f64 {
    // SAFETY: the caller passes that many bytes.
    unsafe { unpack(DOUBLE, bytes, little_endian) }
}

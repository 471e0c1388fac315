//! Reads the conversions of a format, such as `%-8.3lx`.

#![forbid(unsafe_code)]

use core::ffi::{c_int, c_long, c_longlong};

pub struct Conversion {
    pub kind: Kind,
    /// The least number of characters.
    pub width: usize,
    /// The least number of digits, or the greatest length of a text.
    pub precision: Option<usize>,
    pub pads_on_the_right: bool,
    pub pads_with_zeros: bool,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Percent,
    /// The size is that of the C type, in bytes.
    Integer {
        size: usize,
        notation: Notation,
    },
    Character,
    Pointer,
    CString {
        is_wide: bool,
    },
    Text,
    TextOrCString {
        is_wide: bool,
    },
    Str,
    Repr,
    Ascii,
    ClassOfObject {
        separator: u8,
    },
    NameOfClass {
        separator: u8,
    },
}

#[derive(Clone, Copy)]
pub enum Notation {
    Signed,
    /// The digits, whose number is the radix.
    Unsigned(&'static [u8]),
}

pub const DECIMAL: &[u8] = b"0123456789";

pub enum Fault {
    Invalid,
    TooBig,
}

/// The text before the first `%`, and what follows that sign if there is one.
pub fn split(format: &[u8]) -> (&[u8], Option<&[u8]>) {
    let mut parts = format.splitn(2, |&byte| byte == b'%');
    (parts.next().unwrap_or_default(), parts.next())
}

/// Whether each conversion is one that every version has, with no flag, width or precision.
pub fn are_all_plain(mut format: &[u8]) -> bool {
    while let (_, Some(conversion)) = split(format) {
        format = match conversion {
            [b'l', b'l', b'd' | b'i' | b'u', rest @ ..]
            | [b'l' | b'z', b'd' | b'i' | b'u', rest @ ..]
            | [b'%' | b'c' | b'd' | b'i' | b'u' | b'x' | b'p' | b's', rest @ ..]
            | [b'U' | b'V' | b'S' | b'R' | b'A', rest @ ..] => rest,
            _ => return false,
        };
    }
    true
}

impl Conversion {
    /// Takes what follows a `%` from the start of `rest`. `star` gives the argument for a `*`.
    pub fn read(rest: &mut &[u8], star: impl Fn() -> c_int) -> Result<Self, Fault> {
        let is_bare = rest.starts_with(b"%");
        let flags = take_while(rest, |byte| b"-0#".contains(byte));
        let width = number(rest, &star)?;
        let precision = if take(rest, b".") { number(rest, &star)? } else { None };
        let lengths = [
            (&b"ll"[..], size_of::<c_longlong>()),
            (b"l", size_of::<c_long>()),
            (b"z", size_of::<usize>()),
            (b"t", size_of::<isize>()),
            (b"j", size_of::<libc::intmax_t>()),
        ];
        let length = lengths.into_iter().find(|(letters, _)| take(rest, letters));
        let (letters, size) = length.unwrap_or((b"", size_of::<c_int>()));
        let (&letter, after) = rest.split_first().ok_or(Fault::Invalid)?;
        *rest = after;

        let integer = |notation| Kind::Integer { size, notation };
        let separator = if flags.contains(&b'#') { b':' } else { b'.' };
        let is_sized = width.is_some() || precision.is_some_and(|precision| precision >= 0);
        let kind = match (letters, letter) {
            (_, b'%') if is_bare => Kind::Percent,
            (_, b'd' | b'i') => integer(Notation::Signed),
            (_, b'u') => integer(Notation::Unsigned(DECIMAL)),
            (_, b'o') => integer(Notation::Unsigned(b"01234567")),
            (_, b'x') => integer(Notation::Unsigned(b"0123456789abcdef")),
            (_, b'X') => integer(Notation::Unsigned(b"0123456789ABCDEF")),
            (b"" | b"l", b's') => Kind::CString { is_wide: letters == b"l" },
            (b"" | b"l", b'V') => Kind::TextOrCString { is_wide: letters == b"l" },
            (b"", b'c') if !is_sized => Kind::Character,
            (b"", b'p') if !is_sized => Kind::Pointer,
            (b"", b'U') => Kind::Text,
            (b"", b'S') => Kind::Str,
            (b"", b'R') => Kind::Repr,
            (b"", b'A') => Kind::Ascii,
            (b"", b'T') => Kind::ClassOfObject { separator },
            (b"", b'N') => Kind::NameOfClass { separator },
            _ => return Err(Fault::Invalid),
        };
        let width = width.unwrap_or(0);
        Ok(Self {
            kind,
            width: width.unsigned_abs(),
            // Unlike C, CPython takes a negative precision for 0.
            precision: precision.map(|precision| precision.max(0).unsigned_abs()),
            pads_on_the_right: flags.contains(&b'-') || width < 0,
            pads_with_zeros: flags.contains(&b'0'),
        })
    }
}

/// A width or a precision, if `rest` starts with one.
fn number(rest: &mut &[u8], star: impl Fn() -> c_int) -> Result<Option<isize>, Fault> {
    if take(rest, b"*") {
        return Ok(Some(star() as isize));
    }
    let append =
        |number: isize, digit: &u8| number.checked_mul(10)?.checked_add((digit - b'0').into());
    match take_while(rest, u8::is_ascii_digit) {
        [] => Ok(None),
        digits => digits.iter().try_fold(0, append).map(Some).ok_or(Fault::TooBig),
    }
}

fn take(rest: &mut &[u8], prefix: &[u8]) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn take_while<'a>(rest: &mut &'a [u8], is_wanted: fn(&u8) -> bool) -> &'a [u8] {
    let count = rest.iter().take_while(|byte| is_wanted(byte)).count();
    let (taken, after) = rest.split_at_checked(count).unwrap_or((rest, &[]));
    *rest = after;
    taken
}

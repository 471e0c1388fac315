//! Formats messages without allocating, so that a lack of memory cannot hide an error.

#![forbid(unsafe_code)]

use core::ffi::CStr;
use core::fmt::{self, Write};

/// A C string in a message. A long one is cut, so that the advice after it always fits.
#[derive(Clone, Copy)]
pub struct Name<'a>(pub &'a CStr);

impl Name<'_> {
    const LONGEST: usize = 200;
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0.to_bytes();
        for chunk in bytes.get(..Self::LONGEST).unwrap_or(bytes).utf8_chunks() {
            out.write_str(chunk.valid())?;
            if !chunk.invalid().is_empty() {
                out.write_str("\u{FFFD}")?;
            }
        }
        Ok(())
    }
}

/// A formatted message on the stack. What does not fit is dropped.
pub struct Text {
    bytes: [u8; 1024],
    length: usize,
}

impl Text {
    pub fn of(message: fmt::Arguments<'_>) -> Self {
        let mut text = Self { bytes: [0; 1024], length: 0 };
        // `write_str` below never fails.
        let _ = text.write_fmt(message);
        text
    }

    pub fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.bytes).unwrap_or_default()
    }
}

impl Write for Text {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let [body @ .., _terminator] = &mut self.bytes;
        for (place, byte) in body.iter_mut().skip(self.length).zip(piece.bytes()) {
            *place = byte;
            self.length += 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CString;
    use std::string::ToString;

    use super::*;

    #[test]
    fn a_name_that_is_not_utf_8_gets_replacement_characters() {
        assert_eq!(Name(c"caf\xE9s").to_string(), "caf\u{FFFD}s");
    }

    #[test]
    fn a_long_name_leaves_room_for_the_advice() {
        let name = CString::new("n".repeat(5000)).unwrap();
        let text = Text::of(format_args!("{}; shorten it", Name(&name)));
        assert_eq!(text.as_c_str().to_str().unwrap(), "n".repeat(200) + "; shorten it");
    }

    #[test]
    fn a_long_message_is_cut_and_still_terminated() {
        let piece = "m".repeat(600);
        assert_eq!(Text::of(format_args!("{piece}{piece}{piece}")).as_c_str().count_bytes(), 1023);
    }
}

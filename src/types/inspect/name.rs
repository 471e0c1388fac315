//! The parts of a class's name, and the place where an emulated class keeps it.

use core::ffi::{CStr, c_char};

use super::members;
use crate::runtime::Class;

/// The parts before and after the last dot. Without a dot, the first is `None`.
pub fn split(name: &CStr) -> (Option<&[u8]>, &[u8]) {
    let mut parts = name.to_bytes().rsplitn(2, |&byte| byte == b'.');
    let short_name = parts.next().unwrap_or_default();
    (parts.next(), short_name)
}

/// Where an emulated class keeps its name, which is just after the terminator of its members.
pub fn emulated_place(class: Class) -> *mut c_char {
    // SAFETY: a heap class's `ob_size` is the number of its members.
    let count = unsafe { *class.size_field() } as usize;
    members::place(class).wrapping_add(count + 1).cast()
}

/// Whether this heap class was made by emulation, in any copy of the library.
pub fn is_emulated(class: Class) -> bool {
    class.name().as_ptr() == emulated_place(class)
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn a_name_is_split_at_its_last_dot() {
        assert_eq!(split(c"a.b.C"), (Some(&b"a.b"[..]), &b"C"[..]));
        assert_eq!(split(c"C"), (None, &b"C"[..]));
        assert_eq!(split(c"."), (Some(&b""[..]), &b""[..]));
    }
}

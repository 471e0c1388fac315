//! Formats messages. `core::fmt` would cost more than a third of the library's size limit.

use core::ffi::{CStr, c_char};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::slice::IterMut;

use super::{Class, Object};

pub type Word = MaybeUninit<*const ()>;

/// A static C string without its length. A table of these needs no relocations.
#[derive(Clone, Copy)]
pub struct Text(*const c_char);

impl From<&'static CStr> for Text {
    #[inline(always)]
    fn from(text: &'static CStr) -> Self {
        Self(text.as_ptr())
    }
}

/// What can fill one `{}` of a message.
///
/// # Safety
/// `word` gives what `Message::write` reads for `KIND`, valid for as long as the argument.
pub unsafe trait Argument {
    const KIND: u16;
    fn word(self) -> *const ();
}

const TEXT: u16 = 1;
const SIGNED: u16 = 2;
const UNSIGNED: u16 = 3;
const CLASS: u16 = 4;
const CLASS_OF: u16 = 5;
const MESSAGE: u16 = 6;

macro_rules! arguments {
    ($($type:ty: $kind:ident, |$value:ident| $word:expr;)*) => {$(
        // SAFETY: each row matches an arm of `Message::write`.
        unsafe impl Argument for $type {
            const KIND: u16 = $kind;
            #[inline(always)]
            fn word(self) -> *const () {
                let $value = self;
                $word as *const ()
            }
        }
    )*};
}

// A class stands for its name, and any other object for its class's name.
arguments! {
    &CStr: TEXT, |text| text.as_ptr();
    Text: TEXT, |text| text.0;
    isize: SIGNED, |number| number;
    usize: UNSIGNED, |number| number;
    Class: CLASS, |class| class.as_ptr::<()>();
    Object: CLASS_OF, |object| object.as_ptr::<()>();
    &Message<'_>: MESSAGE, |message| core::ptr::from_ref(message);
}

/// A template and up to four arguments.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    template: *const u8,
    /// Four bits for each argument, the first lowest.
    kinds: u16,
    words: [Word; 4],
    arguments: PhantomData<&'a ()>,
}

/// `message!("{} is too small", name)` makes a `Message`.
macro_rules! message {
    ($template:expr $(,)?) => {
        $crate::runtime::Message::new(const { $crate::runtime::Message::template(concat!($template, "\0")) })
    };
    ($template:expr, $first:expr $(, $rest:expr)* $(,)?) => {
        $crate::runtime::message!($template $(, $rest)*).preceded_by($first)
    };
}

pub(crate) use message;

/// Long names are cut, so that the advice after them always fits.
const LONGEST_ARGUMENT: usize = 200;

impl<'a> Message<'a> {
    /// Evaluated at compile time, where a stray NUL is an error.
    #[allow(clippy::panic)]
    pub const fn template(terminated: &'static str) -> &'static CStr {
        match CStr::from_bytes_with_nul(terminated.as_bytes()) {
            Ok(template) => template,
            Err(_) => panic!("a template must not contain NUL"),
        }
    }

    #[inline(always)]
    pub fn new(template: &'static CStr) -> Self {
        // SAFETY: there are no arguments.
        unsafe { Self::from_parts(template.as_ptr().cast(), 0, [Word::uninit(); 4]) }
    }

    #[inline(always)]
    pub fn preceded_by<A: Argument + 'a>(self, argument: A) -> Self {
        let [a, b, c, _] = self.words;
        Self {
            kinds: (self.kinds << 4) | A::KIND,
            words: [Word::new(argument.word()), a, b, c],
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn into_parts(self) -> (*const u8, u16, [Word; 4]) {
        (self.template, self.kinds, self.words)
    }

    /// # Safety
    /// The parts came from `into_parts`, and their arguments live for `'a`.
    #[inline(always)]
    pub(super) unsafe fn from_parts(template: *const u8, kinds: u16, words: [Word; 4]) -> Self {
        Self { template, kinds, words, arguments: PhantomData }
    }

    /// The text, followed by at least one NUL.
    #[inline(always)]
    pub(super) fn render(&self) -> [u8; 1024] {
        let mut text = [0; 1024];
        let [body @ .., _] = &mut text;
        self.write(&mut body.iter_mut());
        text
    }

    fn write(&self, free: &mut IterMut<'_, u8>) {
        let (mut kinds, mut words) = (self.kinds, self.words.iter());
        // SAFETY: a template is a C string.
        for &byte in unsafe { CStr::from_ptr(self.template.cast()) }.to_bytes() {
            if byte == b'{' {
                if let Some(&word) = words.next() {
                    // SAFETY: `preceded_by` stored this word together with its kind.
                    unsafe { write_argument(kinds & 0xF, word, free) };
                }
                kinds >>= 4;
            } else if byte != b'}' {
                put(byte, free);
            }
        }
    }
}

/// # Safety
/// `kind` is 0, or `word` came from an `Argument` of that kind that is still alive.
unsafe fn write_argument(kind: u16, word: Word, free: &mut IterMut<'_, u8>) {
    // SAFETY: the caller's promise.
    let text = unsafe {
        let word = if kind == 0 { return } else { word.assume_init() };
        match kind {
            TEXT => CStr::from_ptr(word.cast::<c_char>()),
            CLASS => Class::new(word.cast_mut().cast()).map_or(c"", Class::name),
            CLASS_OF => {
                Object::new(word.cast_mut()).and_then(Object::class).map_or(c"type", Class::name)
            }
            MESSAGE => return (*word.cast::<Message<'_>>()).write(free),
            SIGNED if (word as isize) < 0 => {
                put(b'-', free);
                return write_number((word as isize).unsigned_abs(), free);
            }
            _ => return write_number(word as usize, free),
        }
    };
    text.to_bytes().iter().take(LONGEST_ARGUMENT).for_each(|&byte| put(byte, free));
}

fn write_number(number: usize, free: &mut IterMut<'_, u8>) {
    if number >= 10 {
        write_number(number / 10, free);
    }
    put(b'0' + (number % 10) as u8, free);
}

fn put(byte: u8, free: &mut IterMut<'_, u8>) {
    if let Some(place) = free.next() {
        *place = byte;
    }
}

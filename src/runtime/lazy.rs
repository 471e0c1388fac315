//! A function of the interpreter that is looked for when it is first called. Unlike a row of
//! `natives`, it costs an extension nothing unless the extension uses it.

use core::ffi::{CStr, c_void};
use core::marker::PhantomData;
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicPtr, Ordering};

use super::natives::Native;
use super::state::Runtime;
use super::symbols::Binary;
use super::type_slots;

/// Stands for an address until the search has been made. No function has this one.
const UNSEARCHED: *mut c_void = ptr::without_provenance_mut(1);

pub struct Lazy<F> {
    name: &'static CStr,
    /// `UNSEARCHED`, the address, or NULL if the interpreter lacks the symbol.
    address: AtomicPtr<c_void>,
    signature: PhantomData<fn() -> F>,
}

impl<F: Copy> Lazy<F> {
    /// # Safety
    /// `F` is a pointer to what that symbol is, in every CPython where the caller uses it.
    pub const unsafe fn new(name: &'static CStr) -> Self {
        Self { name, address: AtomicPtr::new(UNSEARCHED), signature: PhantomData }
    }

    /// Every symbol of an unsupported interpreter is missing. Allocates nothing, runs no Python
    /// code and needs no GIL.
    #[inline]
    pub fn get(&self) -> Native<F> {
        let known = self.address.load(Ordering::Relaxed);
        let address = if known == UNSEARCHED { search(self.name, &self.address) } else { known };
        if address.is_null() {
            return Native::Missing(self.name);
        }
        // SAFETY: the promise made to `new`.
        Native::Found(unsafe { core::mem::transmute_copy(&address) })
    }
}

/// Threads that race here all store the same address.
#[cold]
#[inline(never)]
fn search(name: &CStr, place: &AtomicPtr<c_void>) -> *mut c_void {
    let find = || {
        let anchor = type_slots::dealloc(Runtime::load()?.version);
        Binary::containing(anchor as *const c_void)?.function(name)
    };
    let address = find().map_or(ptr::null_mut(), NonNull::as_ptr);
    place.store(address, Ordering::Relaxed);
    address
}

/// The first `LENGTH` bytes, or zeros if there are fewer.
pub const fn array_of<const LENGTH: usize>(bytes: &[u8]) -> [u8; LENGTH] {
    if let Some(array) = bytes.first_chunk() { *array } else { [0; LENGTH] }
}

/// `native!(PyFoo: fn(*mut PyObject) -> c_int)` gives the interpreter's own `PyFoo`, as a `Native`.
/// Whoever calls the result vouches for the signature. For data, give a `NonNull` in its place.
macro_rules! native {
    ($name:ident: fn($($argument:ty),* $(,)?) $(-> $result:ty)?) => {
        $crate::runtime::native!($name: unsafe extern "C" fn($($argument),*) $(-> $result)?)
    };
    ($name:ident: $pointer:ty) => {{
        const TEXT: &[u8] = concat!(stringify!($name), "\0").as_bytes();
        // The linker can drop an unused static. It keeps all C string literals, as one section.
        static NAME: [u8; TEXT.len()] = $crate::runtime::array_of(TEXT);
        // SAFETY: the name ends in its one NUL, and the macro's user vouches for the type.
        static SYMBOL: $crate::runtime::Lazy<$pointer> = unsafe {
            $crate::runtime::Lazy::new(core::ffi::CStr::from_bytes_with_nul_unchecked(&NAME))
        };
        SYMBOL.get()
    }};
}

pub(crate) use native;

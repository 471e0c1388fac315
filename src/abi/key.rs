//! The key by which an extension reaches an object's type data.

use core::sync::atomic::AtomicIsize;

/// Remembers where the instances of a class keep its type data. It is a `static`, and its address
/// is that class's `Py_tp_token`. It holds no Python object, so it serves every interpreter.
#[derive(Debug, Default)]
#[repr(C)]
pub struct SlotShim_Key {
    /// 0 until the key is bound, and never changed after that.
    pub(crate) offset: AtomicIsize,
}

impl SlotShim_Key {
    /// A key that is not bound yet.
    pub const fn new() -> Self {
        Self { offset: AtomicIsize::new(0) }
    }
}

//! The addresses that identify a Rust type to the interpreter.

use core::any::TypeId;
use core::ffi::c_void;
use std::boxed::Box;
use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

/// Rust has no generic statics, so this map stands in for one. Each extension has its own, because
/// two of them may lay out the same type differently.
static TOKENS: RwLock<BTreeMap<TypeId, &'static Tokens>> = RwLock::new(BTreeMap::new());

#[derive(Default)]
pub struct Tokens {
    owner: u8,
    holder: u8,
}

impl Tokens {
    pub fn of<T: 'static>() -> &'static Self {
        let id = TypeId::of::<T>();
        let known = TOKENS.read().unwrap_or_else(PoisonError::into_inner).get(&id).copied();
        known.unwrap_or_else(|| {
            let mut tokens = TOKENS.write().unwrap_or_else(PoisonError::into_inner);
            tokens.entry(id).or_insert_with(|| Box::leak(Box::default()))
        })
    }

    /// The token of every class that has the type as its own data.
    pub fn owner(&'static self) -> *mut c_void {
        (&raw const self.owner).cast_mut().cast()
    }

    /// The token of the class of the type's holders.
    pub fn holder(&'static self) -> *mut c_void {
        (&raw const self.holder).cast_mut().cast()
    }
}

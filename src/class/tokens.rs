//! The addresses that identify a Rust type to the interpreter.

use core::any::TypeId;
use core::ffi::c_void;
use core::iter::successors;
use std::boxed::Box;
use std::collections::BTreeMap;
use std::sync::{OnceLock, PoisonError, RwLock};

use crate::ffi::SlotShim_Key;

/// Rust has no generic statics, so this map stands in for one. Each extension has its own, because
/// two of them may lay out the same type differently.
static TOKENS: RwLock<BTreeMap<TypeId, &'static Tokens>> = RwLock::new(BTreeMap::new());

#[derive(Default)]
pub struct Tokens {
    keys: Keys,
    holder: u8,
}

/// A key holds one offset, so a type has a key for each size of base that it is used on. They form
/// a list that only grows.
#[derive(Default)]
struct Keys {
    key: SlotShim_Key,
    base_size: OnceLock<usize>,
    next: OnceLock<Box<Keys>>,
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

    /// The key, and so the token, of every class that has the type as its own data on a base of
    /// that size.
    pub fn key_for(&'static self, base_size: usize) -> &'static SlotShim_Key {
        let mut keys = &self.keys;
        while *keys.base_size.get_or_init(|| base_size) != base_size {
            keys = keys.next.get_or_init(Box::default);
        }
        &keys.key
    }

    pub fn keys(&'static self) -> impl Iterator<Item = &'static SlotShim_Key> {
        successors(Some(&self.keys), |keys| keys.next.get().map(Box::as_ref)).map(|keys| &keys.key)
    }

    /// The token of the class of the type's holders.
    pub fn holder(&'static self) -> *mut c_void {
        (&raw const self.holder).cast_mut().cast()
    }
}

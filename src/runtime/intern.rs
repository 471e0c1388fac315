//! Copies that serve as static data: one for each distinct content, for the life of the process.
//!
//! CPython keeps pointers to module definitions and method tables, in any interpreter, and never
//! says when it is done with them.

use core::ptr::{NonNull, null_mut};
use core::sync::atomic::{AtomicPtr, Ordering};

use super::error::{Result, no_memory};

/// The head of a block in a bucket's linked list. The value follows it, and then the key.
#[repr(C, align(8))]
struct Block {
    next: *mut Block,
    size: usize,
    key_size: usize,
}

static BUCKETS: [AtomicPtr<Block>; 64] = [const { AtomicPtr::new(null_mut()) }; 64];

/// The `size` bytes that stand for `key`. They are zeroed and passed to `fill` on first use.
///
/// Threads that race for a new key may each fill a block, but all get the same one.
pub fn intern(key: &[u8], size: usize, fill: impl FnOnce(NonNull<u8>)) -> Result<NonNull<u8>> {
    if let Some(value) = find(key, size) {
        return Ok(value);
    }
    let block = allocate(key, size)?;
    fill(value_of(block));
    let mut earlier = None;
    let link = |next| {
        // SAFETY: no other thread sees the block until the update succeeds.
        unsafe { (*block.as_ptr()).next = next };
        earlier = find(key, size);
        earlier.is_none().then_some(block.as_ptr())
    };
    let _ = bucket(key).fetch_update(Ordering::AcqRel, Ordering::Acquire, link);
    Ok(earlier.unwrap_or(value_of(block)))
}

/// A key for something that is noted about an address. `kind` tells such notes apart, and no name
/// starts with a NUL.
pub fn address_key<T>(kind: u8, address: *mut T) -> [u8; 10] {
    let [a, b, c, d, e, f, g, h] = (address as usize as u64).to_ne_bytes();
    [0, kind, a, b, c, d, e, f, g, h]
}

#[allow(clippy::indexing_slicing, reason = "a remainder is in range")]
fn bucket(key: &[u8]) -> &'static AtomicPtr<Block> {
    let mix = |hash: usize, &byte: &u8| hash.wrapping_mul(31).wrapping_add(byte.into());
    &BUCKETS[key.iter().fold(0, mix) % BUCKETS.len()]
}

fn value_of(block: NonNull<Block>) -> NonNull<u8> {
    // SAFETY: every block comes from `allocate`, which makes room for the value after its head.
    unsafe { block.add(1).cast() }
}

/// What `intern` has given for `key` and `size`, if anything.
pub fn find(key: &[u8], size: usize) -> Option<NonNull<u8>> {
    let mut next = bucket(key).load(Ordering::Acquire);
    while let Some(block) = NonNull::new(next) {
        // SAFETY: a published block is never freed, and only its value is ever written again.
        let (head, stored_key) = unsafe {
            let head = block.as_ref();
            let start = value_of(block).add(head.size);
            (head, core::slice::from_raw_parts(start.as_ptr(), head.key_size))
        };
        if head.size == size && stored_key == key {
            return Some(value_of(block));
        }
        next = head.next;
    }
    None
}

fn allocate(key: &[u8], size: usize) -> Result<NonNull<Block>> {
    let total = size.saturating_add(key.len()).saturating_add(size_of::<Block>());
    // SAFETY: `calloc` has no preconditions. The C heap outlives every interpreter.
    let block = NonNull::new(unsafe { libc::calloc(1, total) }).ok_or_else(no_memory)?.cast();
    // SAFETY: the allocation has room for the head, the value and the key.
    unsafe {
        block.write(Block { next: null_mut(), size, key_size: key.len() });
        value_of(block).as_ptr().add(size).copy_from_nonoverlapping(key.as_ptr(), key.len());
    }
    Ok(block)
}

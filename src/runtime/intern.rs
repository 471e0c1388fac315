//! Stand-ins for static data: one block for each distinct content, for the life of the process.
//!
//! CPython keeps pointers to module definitions and method tables, in any interpreter, and never
//! says when it is done with them.

use core::ptr::{NonNull, null_mut};
use core::sync::atomic::{AtomicPtr, Ordering};

use super::{Result, no_memory};

/// Followed by the value, then by the key.
#[repr(C, align(8))]
struct Block {
    next: *const Block,
    size: usize,
    key_size: usize,
}

static BUCKETS: [AtomicPtr<Block>; 64] = [const { AtomicPtr::new(null_mut()) }; 64];

/// The `size` bytes that stand for `key`. They are zeroed and passed to `fill` on first use.
///
/// Threads that race for a new key may each get a block, which is harmless.
#[inline(never)]
pub fn intern(key: &[u8], size: usize, fill: &mut dyn FnMut(NonNull<u8>)) -> Result<NonNull<u8>> {
    let hash =
        key.iter().fold(0usize, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let bucket = BUCKETS.get(hash % BUCKETS.len()).ok_or_else(no_memory)?;
    let mut next = bucket.load(Ordering::Acquire).cast_const();
    while let Some(block) = NonNull::new(next.cast_mut()) {
        // SAFETY: a published block is never freed, and only its value is ever written again.
        let (header, value) = unsafe { (block.as_ref(), block.add(1).cast::<u8>()) };
        // SAFETY: the key follows the value.
        let stored = unsafe {
            core::slice::from_raw_parts(value.as_ptr().add(header.size), header.key_size)
        };
        if header.size == size && stored == key {
            return Ok(value);
        }
        next = header.next;
    }

    let total = size.saturating_add(key.len()).saturating_add(size_of::<Block>());
    // SAFETY: `calloc` has no preconditions. The C heap outlives every interpreter.
    let block =
        NonNull::new(unsafe { libc::calloc(1, total) }.cast::<Block>()).ok_or_else(no_memory)?;
    // SAFETY: the allocation has room for the header, the value and the key.
    let value = unsafe {
        let value = block.add(1).cast::<u8>();
        value.as_ptr().add(size).copy_from_nonoverlapping(key.as_ptr(), key.len());
        value
    };
    fill(value);
    let link = |next: *mut Block| {
        // SAFETY: no other thread sees the block until the exchange succeeds.
        unsafe { block.write(Block { next, size, key_size: key.len() }) };
        Some(block.as_ptr())
    };
    // The closure never declines, so the update always succeeds.
    let _ = bucket.fetch_update(Ordering::AcqRel, Ordering::Acquire, link);
    Ok(value)
}

//! Reads the binary's own symbol hash table.
//!
//! Nothing simpler keeps a wheel at manylinux_2_17. `dlsym` would tie one that is built on a new
//! glibc to 2.34, where that function moved into libc. A weak reference is an import, which
//! abi3audit rejects.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::NonNull;

#[cfg(target_pointer_width = "32")]
use libc::Elf32_Sym as Symbol;
#[cfg(target_pointer_width = "64")]
use libc::Elf64_Sym as Symbol;

const DT_HASH: usize = 4;
const DT_STRTAB: usize = 5;
const DT_SYMTAB: usize = 6;
const DT_GNU_HASH: usize = 0x6fff_fef5;

/// Stays valid because the interpreter's binary outlives the extensions that call us.
pub struct Binary {
    anchor: usize,
    bias: usize,
    dynamic: *const [usize; 2],
}

impl Binary {
    pub fn containing(anchor: *const c_void) -> Option<Self> {
        let mut binary = Self { anchor: anchor as usize, bias: 0, dynamic: core::ptr::null() };
        // SAFETY: `examine` takes its last argument to be this `Binary`.
        unsafe { libc::dl_iterate_phdr(Some(Self::examine), (&raw mut binary).cast()) };
        (!binary.dynamic.is_null()).then_some(binary)
    }

    unsafe extern "C" fn examine(
        info: *mut libc::dl_phdr_info,
        _: usize,
        binary: *mut c_void,
    ) -> c_int {
        // SAFETY: the loader passes a valid description, and the pointer from `containing`.
        let (info, binary) = unsafe { (&*info, &mut *binary.cast::<Self>()) };
        // SAFETY: a loaded object has that many program headers there.
        let segments =
            unsafe { core::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
        let bias = info.dlpi_addr as usize;
        let mut dynamic = 0;
        let mut found = false;
        for segment in segments {
            let start = bias.wrapping_add(segment.p_vaddr as usize);
            match segment.p_type {
                libc::PT_LOAD => {
                    found |= binary.anchor.wrapping_sub(start) < segment.p_memsz as usize
                }
                libc::PT_DYNAMIC => dynamic = start,
                _ => {}
            }
        }
        if found {
            (binary.bias, binary.dynamic) = (bias, dynamic as *const _);
        }
        found.into()
    }

    pub fn function(&self, name: &CStr) -> Option<NonNull<c_void>> {
        let (symbols, strings) =
            (self.table::<Symbol>(DT_SYMTAB)?, self.table::<c_char>(DT_STRTAB)?);
        let address_if_named = |index: usize| {
            // SAFETY: the hash tables hold indices of symbols, whose names are in the strings.
            let symbol = unsafe { &*symbols.add(index) };
            // SAFETY: as above.
            let named =
                unsafe { libc::strcmp(strings.add(symbol.st_name as usize), name.as_ptr()) } == 0;
            let address = self.bias.wrapping_add(symbol.st_value as usize);
            NonNull::new(address as *mut c_void).filter(|_| named && symbol.st_shndx != 0)
        };
        let mut candidates = match self.table::<u32>(DT_GNU_HASH) {
            // SAFETY: the tag says that this is a GNU hash table.
            Some(table) => unsafe { gnu_chain(table, name) },
            // SAFETY: the second word of a System V hash table is the number of symbols.
            None => 0..unsafe { *self.table::<u32>(DT_HASH)?.add(1) as usize },
        };
        candidates.find_map(address_if_named)
    }

    fn table<T>(&self, tag: usize) -> Option<*const T> {
        Some(self.address(tag)? as *const T)
    }

    fn address(&self, tag: usize) -> Option<usize> {
        // SAFETY: the dynamic section is pairs of words, and the walk stops at its final zero tag.
        let entries = (0..).map(|index| unsafe { *self.dynamic.add(index) });
        let [_, address] =
            entries.take_while(|&[found, _]| found != 0).find(|&[found, _]| found == tag)?;
        // glibc adds the bias to these entries on most targets; musl never does.
        Some(if address < self.bias { self.bias + address } else { address })
    }
}

/// The indices of the symbols that share a bucket with `name`.
///
/// # Safety
/// `table` is a GNU hash table: four counts, a Bloom filter of words, buckets, then chains.
unsafe fn gnu_chain(table: *const u32, name: &CStr) -> core::ops::Range<usize> {
    // SAFETY: every index below stays within the parts that the counts describe.
    let word = |index: usize| unsafe { *table.add(index) } as usize;
    let (bucket_count, first_symbol) = (word(0), word(1));
    let buckets = 4 + word(2) * (size_of::<usize>() / 4);
    let hash = name
        .to_bytes()
        .iter()
        .fold(5381u32, |hash, &byte| hash.wrapping_mul(33).wrapping_add(byte.into()));
    let start =
        (hash as usize).checked_rem(bucket_count).map_or(0, |bucket| word(buckets + bucket));
    if start == 0 {
        return 0..0;
    }
    let mut last = start;
    while word(buckets + bucket_count + last - first_symbol) & 1 == 0 {
        last += 1;
    }
    start..last + 1
}

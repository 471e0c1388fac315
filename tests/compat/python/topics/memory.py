"""The allocators."""

from cases import compare

# As a size_t, a negative number is more than any allocator has.
SIZES = ["0", "1", "24", "600", "-1", "-8"]

compare("PyMem_RawRealloc", SIZES, SIZES, also=["PyMem_RawMalloc", "PyMem_RawFree"])
compare("PyMem_RawCalloc", SIZES[:3] + SIZES[4:], SIZES)
compare("PyMem_Calloc", SIZES[:3] + SIZES[4:], SIZES)

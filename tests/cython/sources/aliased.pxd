ctypedef const unsigned char[:] data
ctypedef long number

cdef int first(data values)
cdef void store(number *target) noexcept

cdef class Empty:
    pass


cdef class Box:
    cdef long value


cdef long double_of(long value) noexcept

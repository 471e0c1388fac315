# cython: language_level=3, freethreading_compatible=True


cdef int first(data values):
    return values[0]


cdef void store(number *target) noexcept:
    target[0] = 42

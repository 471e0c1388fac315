# cython: language_level=3, freethreading_compatible=True


cdef int first(const unsigned char[:] values):
    cdef const unsigned char[:] copy = values[:]
    return copy[0]

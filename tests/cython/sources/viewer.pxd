cdef int first(const unsigned char[:] values)

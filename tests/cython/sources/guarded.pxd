cdef extern from *:
    """
    #ifndef SLOTSHIM_CYTHON_H
    #error "a module that cimports this one must be built with slotshim_cython.h"
    #endif
    """


cdef class Guarded:
    cdef long value
